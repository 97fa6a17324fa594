package org.niftrace.core.internal.scene;

import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** Sorts a mesh's triangles along a Z-order curve, so that any stretch of them lies close together. */
final class MortonOrder {
    private static final int BITS_PER_AXIS = 10;
    private static final int BUCKETS = 1 << BITS_PER_AXIS;

    private MortonOrder() {}

    static int[] of(Mesh mesh) {
        long[] keyed = codes(mesh);
        long[] spare = new long[keyed.length];
        for (int digit = 0; digit < 3; digit++) {
            sortByDigit(keyed, spare, Integer.SIZE + digit * BITS_PER_AXIS);
            long[] sorted = spare;
            spare = keyed;
            keyed = sorted;
        }
        int[] order = new int[keyed.length];
        for (int place = 0; place < order.length; place++) {
            order[place] = (int) keyed[place];
        }
        return order;
    }

    /** Each triangle's code in the high half, and its number in the low. */
    private static long[] codes(Mesh mesh) {
        Bounds bounds = mesh.bounds();
        double cellsPerUnit = BUCKETS / Math.max(bounds.size(0), Math.max(bounds.size(1), bounds.size(2)));
        long[] keyed = new long[mesh.triangleCount()];
        for (int triangle = 0; triangle < keyed.length; triangle++) {
            long code = 0;
            for (int axis = 0; axis < 3; axis++) {
                int cell = (int) ((mesh.position(mesh.vertex(triangle, 0), axis) - bounds.min(axis)) * cellsPerUnit);
                code |= spread(Math.min(cell, BUCKETS - 1)) << axis;
            }
            keyed[triangle] = (code << Integer.SIZE) | triangle;
        }
        return keyed;
    }

    /** Moves each of ten bits to three times its place. */
    private static long spread(long value) {
        long bits = (value | (value << 16)) & 0x030000FF;
        bits = (bits | (bits << 8)) & 0x0300F00F;
        bits = (bits | (bits << 4)) & 0x030C30C3;
        return (bits | (bits << 2)) & 0x09249249;
    }

    private static void sortByDigit(long[] source, long[] target, int shift) {
        int[] starts = new int[BUCKETS + 1];
        for (long key : source) {
            starts[((int) (key >>> shift) & (BUCKETS - 1)) + 1]++;
        }
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            starts[bucket + 1] += starts[bucket];
        }
        for (long key : source) {
            target[starts[(int) (key >>> shift) & (BUCKETS - 1)]++] = key;
        }
    }
}
