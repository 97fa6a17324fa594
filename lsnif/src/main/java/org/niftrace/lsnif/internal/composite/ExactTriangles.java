package org.niftrace.lsnif.internal.composite;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.niftrace.core.scene.Mesh;

/**
 * The triangles of an object that no model stands for. They are kept by their corners, since a mesh's order changes when
 * it is converted or trimmed.
 *
 * @param corners x, y and z of the three corners of each
 * @param slots the material slot of each
 */
public record ExactTriangles(float[] corners, short[] slots) {
    public static final int FLOATS = 9;
    public static final ExactTriangles NONE = new ExactTriangles(new float[0], new short[0]);

    public static ExactTriangles of(Mesh mesh, int[] triangles) {
        ExactTriangles exact = new ExactTriangles(
                new float[Math.multiplyExact(triangles.length, FLOATS)], new short[triangles.length]);
        for (int place = 0; place < triangles.length; place++) {
            copyCorners(mesh, triangles[place], exact.corners, place * FLOATS);
            exact.slots[place] = (short) mesh.materialSlot(triangles[place]);
        }
        return exact;
    }

    public int count() {
        return slots.length;
    }

    /** Their numbers in a mesh; empty if it lacks one of them. */
    public Optional<BitSet> findIn(Mesh mesh) {
        LongSet wanted = new LongOpenHashSet(count());
        for (int place = 0; place < count(); place++) {
            wanted.add(hash(corners, place * FLOATS));
        }
        LongSet missing = new LongOpenHashSet(wanted);
        BitSet found = new BitSet();
        float[] own = new float[FLOATS];
        for (int triangle = 0; count() > 0 && triangle < mesh.triangleCount(); triangle++) {
            copyCorners(mesh, triangle, own, 0);
            long hash = hash(own, 0);
            if (wanted.contains(hash)) {
                found.set(triangle);
                missing.remove(hash);
            }
        }
        return missing.isEmpty() ? Optional.of(found) : Optional.empty();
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
