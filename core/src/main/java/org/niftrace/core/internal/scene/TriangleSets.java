package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** Helpers for subsets of a mesh's triangles, given as arrays of indices. */
public final class TriangleSets {
    private static final int MAX_AT_ONCE = 2 * Mesh.MAX_TRIANGLES;

    private TriangleSets() {}

    public static int[] all(Mesh mesh) {
        requireAtOnce(mesh);
        return IntStream.range(0, mesh.triangleCount()).toArray();
    }

    public static Bounds boundsOf(Mesh mesh, int[] triangles) {
        float[] box = Clusters.emptyBoxes(1);
        for (int triangle : triangles) {
            for (int corner = 0; corner < 3; corner++) {
                for (int axis = 0; axis < 3; axis++) {
                    Clusters.include(box, 0, axis, mesh.position(mesh.vertex(triangle, corner), axis));
                }
            }
        }
        return new Bounds(box[0], box[1], box[2], box[3], box[4], box[5]);
    }

    /** The material slots that they use, in rising order. */
    public static int[] slotsOf(Mesh mesh, int[] triangles) {
        BitSet slots = new BitSet();
        Arrays.stream(triangles).map(mesh::materialSlot).forEach(slots::set);
        return slots.stream().toArray();
    }

    public static int[] without(int[] triangles, BitSet leftOut) {
        return leftOut.isEmpty()
                ? triangles
                : Arrays.stream(triangles)
                        .filter(triangle -> !leftOut.get(triangle))
                        .toArray();
    }

    public static BitSet toBits(int[] triangles) {
        BitSet bits = new BitSet();
        Arrays.stream(triangles).forEach(bits::set);
        return bits;
    }

    /** Refuses a paged mesh that is too large for work on all of its triangles at once, such as a BVH. */
    public static void requireAtOnce(Mesh mesh) {
        if (mesh.triangleCount() > MAX_AT_ONCE) {
            throw new BadInputException("this needs all " + mesh.triangleCount()
                    + " triangles of a mesh at once, but the limit for that is " + MAX_AT_ONCE
                    + "; render or convert it with the default geometry and culling");
        }
    }
}
