package org.niftrace.visibility.internal.network;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Half;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.io.InputFiles;

/** Reads and writes {@code .npv} files; docs/formats.md has the format. */
public final class NetworkFile {
    private static final FramedFormat FORMAT = new FramedFormat(
            "NPV",
            1,
            "this is not a visibility network; make one with pvs train",
            "the network is in a format that this niftrace does not know; use a newer one",
            "the network is cut off or corrupt; train it again");

    private static final String BUNDLED = "bundled.npv";

    private NetworkFile() {}

    /** The weights are rounded to half precision. */
    public static void write(FroxelNetwork network, OutputStream stream) throws IOException {
        FORMAT.write(stream, output -> {
            NetworkShape shape = network.layers().shape;
            output.writeInt(shape.froxels());
            output.writeInt(shape.interleave());
            output.writeBoolean(shape.guided());
            ByteBuffer halves = ByteBuffer.allocate(Short.BYTES * network.parameters().length);
            for (float parameter : network.parameters()) {
                halves.putShort((short) Half.fromFloat(parameter));
            }
            output.write(halves.array());
        });
    }

    /** Throws a {@link BadInputException} for a file that is missing, of another kind, newer or damaged. */
    public static FroxelNetwork read(Path file) {
        return FORMAT.read(file, NetworkFile::decode);
    }

    /** The pretrained network in the jar. */
    public static FroxelNetwork bundled() {
        try (InputStream stream = Objects.requireNonNull(NetworkFile.class.getResourceAsStream(BUNDLED), BUNDLED)) {
            return FORMAT.read(stream, Path.of(BUNDLED), NetworkFile::decode);
        } catch (IOException failure) {
            throw InputFiles.unreadable(Path.of(BUNDLED), failure);
        }
    }

    private static FroxelNetwork decode(DataInputStream input) throws IOException {
        Layers layers;
        try {
            layers = new Layers(new NetworkShape(input.readInt(), input.readInt(), input.readBoolean()));
        } catch (IllegalArgumentException impossible) {
            throw new StreamCorruptedException(impossible.getMessage());
        }
        float[] parameters = new float[layers.filters.parameterCount()];
        byte[] bytes = new byte[Short.BYTES * parameters.length];
        input.readFully(bytes);
        ByteBuffer halves = ByteBuffer.wrap(bytes);
        for (int index = 0; index < parameters.length; index++) {
            parameters[index] = Half.toFloat(Short.toUnsignedInt(halves.getShort()));
        }
        return new FroxelNetwork(layers, parameters);
    }
}
