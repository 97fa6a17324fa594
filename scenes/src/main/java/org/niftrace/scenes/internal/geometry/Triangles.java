package org.niftrace.scenes.internal.geometry;

import java.util.Arrays;
import java.util.BitSet;
import org.joml.Vector3d;

/** A list of triangles that can be thinned out in place, each with the face that it was cut from. */
final class Triangles {
    private final int[] corners;
    private final int[] faces;
    private int count;

    private Triangles(int[] corners, int[] faces, int count) {
        this.corners = corners;
        this.faces = faces;
        this.count = count;
    }

    static Triangles withRoomFor(int capacity) {
        return new Triangles(new int[3 * capacity], new int[capacity], 0);
    }

    /** Takes over the corners of faces that are all triangles. */
    static Triangles adopt(Polygons polygons) {
        int[] faces = new int[polygons.count()];
        Arrays.setAll(faces, face -> face);
        return new Triangles(polygons.corners(), faces, faces.length);
    }

    /** Adds the cross product of a triangle's edges. In doubles, it neither overflows nor vanishes for any floats. */
    static Vector3d addAreaNormal(float[] positions, int first, int second, int third, Vector3d sum) {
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

    void add(int first, int second, int third, int face) {
        corners[3 * count] = first;
        corners[3 * count + 1] = second;
        corners[3 * count + 2] = third;
        faces[count++] = face;
    }

    int count() {
        return count;
    }

    int vertex(int triangle, int corner) {
        return corners[3 * triangle + corner];
    }

    int face(int triangle) {
        return faces[triangle];
    }

    /** Removes triangles by their numbers, and keeps the order of the rest. */
    void remove(BitSet removed) {
        int kept = 0;
        int from = removed.nextClearBit(0);
        while (from < count) {
            int next = removed.nextSetBit(from);
            int to = next < 0 ? count : next;
            if (kept < from) {
                System.arraycopy(corners, 3 * from, corners, 3 * kept, 3 * (to - from));
                System.arraycopy(faces, from, faces, kept, to - from);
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
