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
 * The triangles of an object that no model stands for. They are kept by their corners, since a mesh's order changes when
 * it is converted or trimmed.
 *
 * @param corners x, y and z of the three corners of each
 * @param slots the material slot of each
 * @param holeFillers how many of them, from the first on, fill the holes of a surface model
 * @param repeats lists of copies among them, which share a BVH. Their triangles are places here
 */
public record ExactTriangles(float[] corners, short[] slots, int holeFillers, List<List<Copy>> repeats) {
    public static final int FLOATS = 9;
    public static final ExactTriangles NONE = new ExactTriangles(new float[0], new short[0], 0, List.of());

    /** Takes the triangles' numbers in the mesh. */
    public static ExactTriangles of(Mesh mesh, int[] holeFillers, int[] others, List<List<Copy>> repeats) {
        int[] triangles = IntStream.concat(Arrays.stream(holeFillers), Arrays.stream(others))
                .toArray();
        int[] places = new int[mesh.triangleCount()];
        for (int place = 0; place < triangles.length; place++) {
            places[triangles[place]] = place;
        }
        ExactTriangles exact = new ExactTriangles(
                new float[Math.multiplyExact(triangles.length, FLOATS)],
                new short[triangles.length],
                holeFillers.length,
                renumbered(repeats, triangle -> places[triangle]));
        for (int place = 0; place < triangles.length; place++) {
            copyCorners(mesh, triangles[place], exact.corners, place * FLOATS);
            exact.slots[place] = (short) mesh.materialSlot(triangles[place]);
        }
        return exact;
    }

    public int count() {
        return slots.length;
    }

    /**
     * Their numbers in a mesh.
     *
     * @param apart those that are no part of a modelled surface
     */
    public record Numbers(BitSet all, BitSet apart, List<List<Copy>> repeats) {
        public static Numbers none() {
            return new Numbers(new BitSet(), new BitSet(), List.of());
        }
    }

    /** Empty if the mesh lacks one of them. */
    public Optional<Numbers> findIn(Mesh mesh) {
        Long2IntMap places = new Long2IntOpenHashMap(count());
        int[] firstEquals = new int[count()];
        for (int place = 0; place < count(); place++) {
            long key = hash(corners, place * FLOATS);
            firstEquals[place] = places.getOrDefault(key, place);
            places.put(key, firstEquals[place]);
        }
        int[] triangles = new int[count()];
        Arrays.fill(triangles, -1);
        BitSet all = new BitSet();
        BitSet apart = new BitSet();
        float[] own = new float[FLOATS];
        for (int triangle = 0; count() > 0 && triangle < mesh.triangleCount(); triangle++) {
            copyCorners(mesh, triangle, own, 0);
            int place = places.getOrDefault(hash(own, 0), -1);
            if (place >= 0) {
                triangles[place] = triangle;
                all.set(triangle);
                apart.set(triangle, place >= holeFillers);
            }
        }
        return Arrays.stream(firstEquals).allMatch(place -> triangles[place] >= 0)
                ? Optional.of(new Numbers(all, apart, renumbered(repeats, place -> triangles[firstEquals[place]])))
                : Optional.empty();
    }

    /** Shaded flat; empty if there are none. */
    public Optional<Mesh> toMesh() {
        return count() == 0
                ? Optional.empty()
                : Optional.of(
                        Mesh.builder(corners, IntStream.range(0, 3 * count()).toArray())
                                .materialSlots(IntStream.range(0, count())
                                        .map(place -> slots[place])
                                        .toArray())
                                .build());
    }

    private static List<List<Copy>> renumbered(List<List<Copy>> repeats, IntUnaryOperator newNumber) {
        return repeats.stream()
                .map(copies ->
                        copies.stream().map(copy -> copy.renumbered(newNumber)).toList())
                .toList();
    }

    private static void copyCorners(Mesh mesh, int triangle, float[] target, int first) {
        for (int corner = 0; corner < 3; corner++) {
            int vertex = mesh.vertex(triangle, corner);
            for (int axis = 0; axis < 3; axis++) {
                target[first + 3 * corner + axis] = mesh.position(vertex, axis);
            }
        }
    }

    private static long hash(float[] values, int first) {
        long hash = 0;
        for (int place = first; place < first + FLOATS; place++) {
            hash = HashCommon.mix(hash + Float.floatToRawIntBits(values[place]));
        }
        return hash;
    }
}
