package org.niftrace.scenes.internal.plan;

import java.util.BitSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.niftrace.core.scene.Mesh;

/** Makes meshes from parts of another. */
final class MeshParts {
    @FunctionalInterface
    private interface Attribute {
        float of(int vertex, int component);
    }

    private MeshParts() {}

    /** The chosen triangles, which keep their material slots; empty if there are none. */
    static Optional<Mesh> select(Mesh mesh, BitSet chosen) {
        if (chosen.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(chosen.cardinality() == mesh.triangleCount() ? mesh : copy(mesh, chosen.stream().toArray(), true));
    }

    /** The mesh with one material slot and no vertex colours. */
    static Mesh withoutMaterials(Mesh mesh) {
        boolean bare = mesh.materialCount() == 1 && !mesh.hasColors();
        return bare ? mesh : copy(mesh, IntStream.range(0, mesh.triangleCount()).toArray(), false);
    }

    private static Mesh copy(Mesh mesh, int[] triangles, boolean withMaterials) {
        int[] renumbered = new int[mesh.vertexCount()];
        Arrays.fill(renumbered, -1);
        IntArrayList vertices = new IntArrayList();
        int[] corners = new int[3 * triangles.length];
        for (int corner = 0; corner < corners.length; corner++) {
            int vertex = mesh.vertex(triangles[corner / 3], corner % 3);
            if (renumbered[vertex] < 0) {
                renumbered[vertex] = vertices.size();
                vertices.add(vertex);
            }
            corners[corner] = renumbered[vertex];
        }
        Mesh.Builder part = Mesh.builder(gather(vertices, 3, mesh::position), corners);
        if (withMaterials) {
            part.materialSlots(Arrays.stream(triangles).map(mesh::materialSlot).toArray());
        }
        if (mesh.hasNormals()) {
            part.normals(gather(vertices, 3, mesh::normal));
        }
        if (mesh.hasTangents()) {
            part.tangents(gather(vertices, 4, mesh::tangent));
        }
        IntStream.range(0, Mesh.COORDINATE_SETS)
                .filter(mesh::hasTextureCoordinates)
                .forEach(set -> part.textureCoordinates(
                        set, gather(vertices, 2, (vertex, axis) -> mesh.textureCoordinate(set, vertex, axis))));
        if (withMaterials && mesh.hasColors()) {
            part.colors(gather(vertices, 4, mesh::color));
        }
        return part.build();
    }

    private static float[] gather(IntArrayList vertices, int width, Attribute attribute) {
        float[] values = new float[vertices.size() * width];
        for (int index = 0; index < values.length; index++) {
            values[index] = attribute.of(vertices.getInt(index / width), index % width);
        }
        return values;
    }
}
