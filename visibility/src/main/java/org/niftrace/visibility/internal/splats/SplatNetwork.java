package org.niftrace.visibility.internal.splats;

import java.nio.file.Path;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.SplatAsset;

/**
 * The weights that cull one object's splats, as a {@code .nsv} file holds them. They must not be modified.
 *
 * @param splats how many the object has
 */
public record SplatNetwork(int splats, float[] parameters) {
    public static final String EXTENSION = "nsv";

    /** Raised whenever the same splats would train to another network, so that caches do not serve the older one. */
    public static final int TRAINING_REVISION = 1;

    private static final FramedFormat FORMAT = new FramedFormat(
            "NSV",
            1,
            "this is not a visibility network of splats; convert makes one",
            "the network is in a format that this niftrace does not know; use a newer one",
            "the network is cut off or corrupt; convert the splats again");

    /** Throws a {@link BadInputException} for a file that is missing, of another kind, newer or damaged. */
    public static SplatNetwork read(Path file) {
        return FORMAT.read(file, input -> {
            SplatNetwork network = new SplatNetwork(input.readInt(), new float[SplatLayers.FILTERS.parameterCount()]);
            for (int index = 0; index < network.parameters.length; index++) {
                network.parameters[index] = input.readFloat();
            }
            return network;
        });
    }

    public void write(Path file) {
        OutputFiles.write(
                file,
                stream -> FORMAT.write(stream, output -> {
                    output.writeInt(splats);
                    for (float parameter : parameters) {
                        output.writeFloat(parameter);
                    }
                }));
    }

    /** Runs the embedding, once for all instances. */
    public SplatAsset cull(Gaussians gaussians) {
        float[] own = NetworkCuller.ownInputsOf(gaussians, parameters);
        CachingCuller.Cache cache = new CachingCuller.Cache();
        return new SplatAsset(
                gaussians, () -> new CachingCuller(gaussians, new NetworkCuller(gaussians, parameters, own), cache));
    }
}
