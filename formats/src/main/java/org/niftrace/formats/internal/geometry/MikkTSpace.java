package org.niftrace.formats.internal.geometry;

import java.nio.FloatBuffer;
import java.util.Optional;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.lwjgl.util.meshoptimizer.MeshOptimizer;
import org.niftrace.core.scene.Mesh;
import org.niftrace.formats.internal.natives.NativeMemory;

/** Computes the tangents of one primitive as MikkTSpace does (Mikkelsen 2008), through meshoptimizer. */
final class MikkTSpace {
    /** meshopt_TangentCompatible, which the binding has no name for. */
    private static final int COMPATIBLE = 1;

    private MikkTSpace() {}

    /** Four values for each corner of the triangles; empty if their texture coordinates are all one point. */
    static Optional<float[]> cornerTangents(Mesh mesh, int[] triangles, TangentFrame frame) {
        int corners = 3 * triangles.length;
        try (NativeMemory memory = new NativeMemory()) {
            FloatBuffer positions = memory.floats(3 * corners);
            FloatBuffer normals = memory.floats(3 * corners);
            FloatBuffer coordinates = memory.floats(2 * corners);
            Vector3d face = new Vector3d();
            for (int triangle : triangles) {
                faceNormal(mesh, triangle, face);
                for (int corner = 0; corner < 3; corner++) {
                    int vertex = mesh.vertex(triangle, corner);

                    for (int axis = 0; axis < 3; axis++) {
                        positions.put(mesh.position(vertex, axis));
                        normals.put(hasNormal(mesh, vertex) ? mesh.normal(vertex, axis) : (float) face.get(axis));
                    }
                    coordinates.put(frame.right(mesh, vertex)).put(frame.up(mesh, vertex));
                }
            }
            if (IntStream.range(0, 2 * corners)
                    .allMatch(index -> coordinates.get(index) == coordinates.get(index % 2))) {
                return Optional.empty();
            }
            FloatBuffer result = memory.floats(4 * corners);
            // Without indices, it joins the corners that have the same position, normal and coordinates.
            MeshOptimizer.meshopt_generateTangents(
                    result,
                    null,
                    corners,
                    positions.flip(),
                    corners,
                    3 * Float.BYTES,
                    normals.flip(),
                    3 * Float.BYTES,
                    coordinates.flip(),
                    2 * Float.BYTES,
                    COMPATIBLE);
            float[] tangents = new float[4 * corners];
            for (int index = 0; index < tangents.length; index++) {
                tangents[index] = Float.isFinite(result.get(index)) ? result.get(index) : 0;
            }
            return Optional.of(tangents);
        }
    }

    private static void faceNormal(Mesh mesh, int triangle, Vector3d destination) {
        Vector3f first = mesh.position(mesh.vertex(triangle, 0), new Vector3f());
        Vector3d secondEdge = new Vector3d(mesh.position(mesh.vertex(triangle, 2), new Vector3f())).sub(first);
        destination
                .set(mesh.position(mesh.vertex(triangle, 1), new Vector3f()))
                .sub(first)
                .cross(secondEdge)
                .normalize();
    }

    private static boolean hasNormal(Mesh mesh, int vertex) {
        return mesh.hasNormals()
                && (mesh.normal(vertex, 0) != 0 || mesh.normal(vertex, 1) != 0 || mesh.normal(vertex, 2) != 0);
    }
}
