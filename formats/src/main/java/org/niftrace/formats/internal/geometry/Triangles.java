package org.niftrace.formats.internal.geometry;

import java.util.Arrays;
import java.util.BitSet;
import org.joml.Vector3d;

/** A list of triangles that can be thinned out in place. */
public final class Triangles {
    private final int[] corners;
    private final int[] slots;
    private int count;

    /** Takes over arrays that hold {@code count} triangles so far. Without material slots, that array is empty. */
    Triangles(int[] corners, int[] slots, int count) {
        this.corners = corners;
        this.slots = slots;
        this.count = count;
    }

    /** Adds the cross product of a triangle's edges. In doubles, it neither overflows nor underflows for any floats. */
    public static Vector3d addAreaNormal(float[] positions, int first, int second, int third, Vector3d sum) {
        double originX = positions[3 * first];
        double originY = positions[3 * first + 1];
        double originZ = positions[3 * first + 2];
        double edgeX = positions[3 * second] - originX;
        double edgeY = positions[3 * second + 1] - originY;
        double edgeZ = positions[3 * second + 2] - originZ;
        double otherX = positions[3 * third] - originX;
        double otherY = positions[3 * third + 1] - originY;
        double otherZ = positions[3 * third + 2] - originZ;
        return sum.add(
                edgeY * otherZ - edgeZ * otherY, edgeZ * otherX - edgeX * otherZ, edgeX * otherY - edgeY * otherX);
    }

    void add(int first, int second, int third) {
        corners[3 * count] = first;
        corners[3 * count + 1] = second;
        corners[3 * count + 2] = third;
        count++;
    }

    int count() {
        return count;
    }

    int vertex(int triangle, int corner) {
        return corners[3 * triangle + corner];
    }

    int slot(int triangle) {
        return slots.length == 0 ? 0 : slots[triangle];
    }

    int[] slots() {
        return Arrays.copyOf(slots, count);
    }

    /** Removes triangles by their numbers, and keeps the order of the rest. */
    void remove(BitSet removed) {
        int kept = 0;
        int from = removed.nextClearBit(0);
        while (from < count) {
            int next = removed.nextSetBit(from);
            int to = next < 0 ? count : next;
            System.arraycopy(corners, 3 * from, corners, 3 * kept, 3 * (to - from));
            if (slots.length > 0) {
                System.arraycopy(slots, from, slots, kept, to - from);
            }
            kept += to - from;
            from = removed.nextClearBit(to);
        }
        count = kept;
    }

    /** Three vertex numbers a triangle. It is not a copy, unless it has to be cut to length. */
    int[] corners() {
        return corners.length == 3 * count ? corners : Arrays.copyOf(corners, 3 * count);
    }
}
