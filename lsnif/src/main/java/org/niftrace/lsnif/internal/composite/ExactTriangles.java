package org.niftrace.lsnif.internal.composite;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.niftrace.bvh.internal.Copy;
import org.niftrace.core.scene.Mesh;

/**
 * The triangles of an object that no model replaces. They are stored by vertex positions, not by index, since
 * converting or trimming a mesh reorders it.
 *
 * @param corners x, y and z of the three corners of each
 * @param slots the material slot of each
 * @param holeFillers how many of them, from the first on, fill the holes of a surface model
 * @param repeats lists of copies among them, which share a BVH. Their triangles are indices into these arrays
 */
public record ExactTriangles(float[] corners, short[] slots, int holeFillers, List<List<Copy>> repeats) {
    public static final int FLOATS = 9;
    public static final ExactTriangles NONE = new ExactTriangles(new float[0], new short[0], 0, List.of());

    /** The arguments hold triangle indices of the mesh. */
    public static ExactTriangles of(Mesh mesh, int[] holeFillers, int[] others, List<List<Copy>> repeats) {
        int[] triangles = IntStream.concat(Arrays.stream(holeFillers), Arrays.stream(others))
                .toArray();
        int[] indices = new int[mesh.triangleCount()];
        for (int index = 0; index < triangles.length; index++) {
            indices[triangles[index]] = index;
        }
        ExactTriangles exact = new ExactTriangles(
                new float[Math.multiplyExact(triangles.length, FLOATS)],
                new short[triangles.length],
                holeFillers.length,
                renumbered(repeats, triangle -> indices[triangle]));
        for (int index = 0; index < triangles.length; index++) {
            copyCorners(mesh, triangles[index], exact.corners, index * FLOATS);
            exact.slots[index] = (short) mesh.materialSlot(triangles[index]);
        }
        return exact;
    }

    public int count() {
        return slots.length;
    }

    /**
     * The exact triangles as indices into a mesh.
     *
     * @param apart those that are no part of a modelled surface
     */
    public record Numbers(BitSet all, BitSet apart, List<List<Copy>> repeats) {
        public static Numbers none() {
            return new Numbers(new BitSet(), new BitSet(), List.of());
        }
    }

    /** Looks the triangles up in a mesh by their vertex positions. Empty if the mesh lacks any of them. */
    public Optional<Numbers> findIn(Mesh mesh) {
        Long2IntMap indices = new Long2IntOpenHashMap(count());
        int[] firstEquals = new int[count()];
        for (int index = 0; index < count(); index++) {
            long key = hash(corners, index * FLOATS);
            firstEquals[index] = indices.getOrDefault(key, index);
            indices.put(key, firstEquals[index]);
        }
        int[] triangles = new int[count()];
        Arrays.fill(triangles, -1);
        BitSet all = new BitSet();
        BitSet apart = new BitSet();
        float[] own = new float[FLOATS];
        for (int triangle = 0; count() > 0 && triangle < mesh.triangleCount(); triangle++) {
            copyCorners(mesh, triangle, own, 0);
            int index = indices.getOrDefault(hash(own, 0), -1);
            if (index >= 0) {
                triangles[index] = triangle;
                all.set(triangle);
                apart.set(triangle, index >= holeFillers);
            }
        }
        return Arrays.stream(firstEquals).allMatch(index -> triangles[index] >= 0)
                ? Optional.of(new Numbers(all, apart, renumbered(repeats, index -> triangles[firstEquals[index]])))
                : Optional.empty();
    }

    /** Shaded flat; empty if there are none. */
    public Optional<Mesh> toMesh() {
        return toMesh(0, count());
    }

    /** The same for a range of them. */
    public Optional<Mesh> toMesh(int from, int to) {
        int[] vertices = IntStream.range(FLOATS / 3 * from, FLOATS / 3 * to).toArray();
        int[] materials = IntStream.range(from, to).map(index -> slots[index]).toArray();
        return from == to
                ? Optional.empty()
                : Optional.of(
                        Mesh.builder(corners, vertices).materialSlots(materials).build());
    }

    private static List<List<Copy>> renumbered(List<List<Copy>> repeats, IntUnaryOperator newNumber) {
        return repeats.stream()
                .map(copies ->
                        copies.stream().map(copy -> copy.renumbered(newNumber)).toList())
                .toList();
    }

    /** Writes x, y and z of a triangle's corners, from an index on. */
    public static void copyCorners(Mesh mesh, int triangle, float[] target, int first) {
        for (int corner = 0; corner < 3; corner++) {
            int vertex = mesh.vertex(triangle, corner);
            for (int axis = 0; axis < 3; axis++) {
                target[first + 3 * corner + axis] = mesh.position(vertex, axis);
            }
        }
    }

    private static long hash(float[] values, int first) {
        long hash = 0;
        for (int index = first; index < first + FLOATS; index++) {
            hash = HashCommon.mix(hash + Float.floatToRawIntBits(values[index]));
        }
        return hash;
    }
}
