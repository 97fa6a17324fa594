package org.niftrace.core.testing;

import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.niftrace.core.scene.Mesh;

/** Reads meshes back in forms that are easy to assert on. */
public final class Meshes {
    private Meshes() {}

    /** The three coordinates of each corner of each triangle. */
    public static float[] cornerPositions(Mesh mesh) {
        float[] values = new float[9 * mesh.triangleCount()];
        for (int index = 0; index < values.length; index++) {
            values[index] = mesh.position(mesh.vertex(index / 9, index / 3 % 3), index % 3);
        }
        return values;
    }

    /** Each triangle's area as seen from +Z, which is negative for one that faces away. */
    public static double[] areas(Mesh mesh) {
        float[] corners = cornerPositions(mesh);
        return IntStream.range(0, mesh.triangleCount())
                .mapToDouble(triangle -> {
                    Vector3f first = new Vector3f(corners[9 * triangle], corners[9 * triangle + 1], 0);
                    Vector3f second = new Vector3f(corners[9 * triangle + 3], corners[9 * triangle + 4], 0);
                    Vector3f third = new Vector3f(corners[9 * triangle + 6], corners[9 * triangle + 7], 0);
                    return second.sub(first).cross(third.sub(first)).z / 2.0;
                })
                .toArray();
    }

    public static float[] normal(Mesh mesh, int triangle, int corner) {
        int vertex = mesh.vertex(triangle, corner);
        return new float[] {mesh.normal(vertex, 0), mesh.normal(vertex, 1), mesh.normal(vertex, 2)};
    }
}
