package org.niftrace.formats.internal.ply;

import java.nio.file.Path;
import java.util.Arrays;
import org.niftrace.core.BadInputException;

/** Which of the vertex element's properties hold what, as indices. An array is empty unless the file has all of its properties. */
record PlyVertexLayout(int[] position, int[] normal, int[] coordinates, PlyColors colors) {
    static PlyVertexLayout of(Path file, PlyElement element) {
        int[] position =
                allOrNone(element.indexOf(false, "x"), element.indexOf(false, "y"), element.indexOf(false, "z"));
        if (position.length == 0) {
            throw new BadInputException(file, "the vertices lack one of the properties x, y and z");
        }
        return new PlyVertexLayout(
                position,
                allOrNone(
                        element.indexOf(false, "nx", "normal_x"),
                        element.indexOf(false, "ny", "normal_y"),
                        element.indexOf(false, "nz", "normal_z")),
                allOrNone(
                        element.indexOf(false, "u", "s", "texture_u", "texture_s"),
                        element.indexOf(false, "v", "t", "texture_v", "texture_t")),
                PlyColors.of(element));
    }

    int[] color() {
        return allOrNone(colors.red(), colors.green(), colors.blue());
    }

    private static int[] allOrNone(int... properties) {
        return Arrays.stream(properties).anyMatch(property -> property < 0) ? new int[0] : properties;
    }
}
