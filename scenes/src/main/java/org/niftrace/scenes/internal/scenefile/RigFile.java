package org.niftrace.scenes.internal.scenefile;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.io.FramedFormat;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.scene.Material;

/**
 * The {@code .nifrig} file of a converted scene, which holds its imported animation. docs/formats.md has the layout.
 *
 * @param deformations each for the vertices of a {@code .nifmesh} file, in their order
 */
record RigFile(List<InstanceRig> rigs, List<Deformation> deformations) {
    static final String EXTENSION = "nifrig";

    private static final FramedFormat FORMAT = new FramedFormat(
            "RIG",
            1,
            "this is not a niftrace animation",
            "the animation is of a newer version; update niftrace",
            "the animation is cut off or corrupt; convert its source again");

    /** Materials are stored by their names in the scene file. */
    void write(OutputStream stream, Function<Material, String> names) throws IOException {
        FORMAT.write(stream, output -> new RigWriter(output, names).write(this));
    }

    static RigFile read(Path file, Function<String, Material> materials) {
        return FORMAT.read(file, input -> {
            try {
                return new RigReader(input, materials).read();
            } catch (IllegalArgumentException invalid) {
                throw new BadInputException(file + ": " + FORMAT.ifDamaged(), invalid);
            }
        });
    }
}
