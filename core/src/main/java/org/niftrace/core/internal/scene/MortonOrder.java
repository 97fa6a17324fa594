package org.niftrace.core.internal.scene;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** Sorts points along a Z-order curve, so that points that are near in the order are near in space. */
public final class MortonOrder {
    private static final int BITS_PER_AXIS = 10;
    private static final int BUCKETS = 1 << BITS_PER_AXIS;

    private MortonOrder() {}

    /** Gives one coordinate of a numbered point. */
    public interface Points {
        float at(int point, int axis);
    }

    static int[] of(Mesh mesh) {
        return of(
                mesh.triangleCount(), mesh.bounds(), (triangle, axis) -> mesh.position(mesh.vertex(triangle, 0), axis));
    }

    /** The points' indices in Morton order. Points outside the box are clamped to it. */
    public static int[] of(int count, Bounds bounds, Points points) {
        long[] keyed = codes(count, bounds, points);
        long[] spare = new long[keyed.length];
        for (int digit = 0; digit < 3; digit++) {
            sortByDigit(keyed, spare, Integer.SIZE + digit * BITS_PER_AXIS);
            long[] sorted = spare;
            spare = keyed;
            keyed = sorted;
        }
        int[] order = new int[keyed.length];
        for (int rank = 0; rank < order.length; rank++) {
            order[rank] = (int) keyed[rank];
        }
        return order;
    }

    /** Each point's code in the high half, and its number in the low. */
    private static long[] codes(int count, Bounds bounds, Points points) {
        double cellsPerUnit = BUCKETS / Math.max(bounds.size(0), Math.max(bounds.size(1), bounds.size(2)));
        long[] keyed = new long[count];
        for (int point = 0; point < count; point++) {
            long code = 0;
            for (int axis = 0; axis < 3; axis++) {
                int cell = (int) ((points.at(point, axis) - bounds.min(axis)) * cellsPerUnit);
                code |= spread(Scalars.clamp(cell, 0, BUCKETS - 1)) << axis;
            }
            keyed[point] = (code << Integer.SIZE) | point;
        }
        return keyed;
    }

    /** Spreads ten bits out, with two zero bits between neighbours. */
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
