package org.niftrace.scenes.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Heap;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.scene.Mesh;

/** Makes meshes from parts of another. */
public final class MeshParts {
    @FunctionalInterface
    private interface Attribute {
        float of(int vertex, int component);
    }

    private static final long COPY_BYTES_PER_TRIANGLE = 64;

    private MeshParts() {}

    /** The chosen triangles, which keep their material slots; empty if there are none. */
    public static Optional<Mesh> select(Mesh mesh, BitSet chosen) {
        if (chosen.isEmpty()) {
            return Optional.empty();
        }
        if (chosen.cardinality() == mesh.triangleCount()) {
            return Optional.of(mesh);
        }
        requireRoom(mesh, chosen.cardinality());
        return Optional.of(copy(mesh, chosen.stream().toArray(), slot -> slot));
    }

    /** A copy in memory of the given triangles, which keep their material slots. */
    public static Mesh copyOf(Mesh mesh, int[] triangles) {
        return copy(mesh, triangles, slot -> slot);
    }

    /** The mesh without some of its triangles, but with all of its vertices. */
    public static Mesh without(Mesh mesh, BitSet removed) {
        if (removed.isEmpty()) {
            return mesh;
        }
        int[] kept = IntStream.range(0, mesh.triangleCount())
                .filter(triangle -> !removed.get(triangle))
                .toArray();
        int[] corners = new int[3 * kept.length];
        Arrays.setAll(corners, corner -> mesh.vertex(kept[corner / 3], corner % 3));
        return build(
                mesh,
                kept,
                new IntArrayList(IntStream.range(0, mesh.vertexCount()).toArray()),
                corners,
                slot -> slot);
    }

    /** The given triangles, with each material slot replaced by its index in {@code slots}, which must be sorted. */
    public static Mesh renumbered(Mesh mesh, int[] triangles, int[] slots) {
        return copy(mesh, triangles, slot -> Arrays.binarySearch(slots, slot));
    }

    /** The mesh with one material slot and no vertex colours. */
    public static Mesh withoutMaterials(Mesh mesh) {
        if (mesh.materialCount() == 1 && !mesh.hasColors()) {
            return mesh;
        }
        requireRoom(mesh, mesh.triangleCount());
        return copy(mesh, IntStream.range(0, mesh.triangleCount()).toArray(), null);
    }

    private static void requireRoom(Mesh mesh, int triangles) {
        String cause = "a material that emits or is glass, or an instance's that has a texture or alpha,";
        if (triangles > Mesh.MAX_TRIANGLES) {
            throw new BadInputException(cause + " needs " + triangles
                    + " triangles of a paged mesh in memory, but the limit is " + Mesh.MAX_TRIANGLES);
        }
        if (mesh.isPaged()) {
            Heap.require(COPY_BYTES_PER_TRIANGLE * triangles, "copying a paged mesh for " + cause);
        }
    }

    /** Copies triangles. {@code slots} maps their material slots; null drops the slots and the vertex colours. */
    private static Mesh copy(Mesh mesh, int[] triangles, @Nullable IntUnaryOperator slots) {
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
        return build(mesh, triangles, vertices, corners, slots);
    }

    private static Mesh build(
            Mesh mesh, int[] triangles, IntArrayList vertices, int[] corners, @Nullable IntUnaryOperator slots) {
        Mesh.Builder part = Mesh.builder(gather(vertices, 3, mesh::position), corners);
        if (slots != null) {
            part.materialSlots(
                    Arrays.stream(triangles).map(mesh::materialSlot).map(slots).toArray());
        }
        for (VertexAttribute attribute : VertexAttribute.values()) {
            if (attribute.isIn(mesh) && (slots != null || attribute != VertexAttribute.COLOR)) {
                attribute.set(
                        part,
                        gather(
                                vertices,
                                attribute.width,
                                (vertex, component) -> attribute.get(mesh, vertex, component)));
            }
        }
        return Deformation.carry(mesh, part.build(), vertices::getInt);
    }

    private static float[] gather(IntArrayList vertices, int width, Attribute attribute) {
        float[] values = new float[vertices.size() * width];
        for (int index = 0; index < values.length; index++) {
            values[index] = attribute.of(vertices.getInt(index / width), index % width);
        }
        return values;
    }
}
