package org.niftrace.bvh.internal;

import org.niftrace.core.internal.ray.Ray;

/** Traverses a BVH, yielding the leaves that a ray may hit, nearer subtrees first. Not thread-safe. */
public final class BvhWalker {
    /** What {@link #nextLeaf} returns when there are no more. */
    public static final int DONE = -1;

    static final BvhKernels KERNELS = BvhKernels.best();

    private final RayBoxQuery test = new RayBoxQuery();

    /** A subtree's entry distance in the high 32 bits, as the sort key, and its reference in the low 32. */
    private final long[] stack = new long[TreeBuilder.MAX_DEPTH * Bvh.WIDTH];

    private int stackSize;

    public void start(Ray ray) {
        test.prepare(ray);
        stack[0] = Bvh.START;
        stackSize = 1;
    }

    /** The next leaf whose box the ray enters before {@code maxDistance}, which may shrink from call to call. */
    public int nextLeaf(Bvh bvh, float maxDistance) {
        float[] nodes = bvh.nodes;
        int farthest = Float.floatToRawIntBits(maxDistance * RayBoxQuery.EXIT_SLACK);
        int size = stackSize;
        while (size > 0) {
            long top = stack[--size];
            if ((int) (top >>> Integer.SIZE) > farthest) {
                continue;
            }
            int reference = (int) top;
            int hits;
            while (reference >= 0 && (hits = KERNELS.hitBoxes(nodes, reference, test, maxDistance)) != 0) {
                long nearest = child(nodes, reference, hits);
                int base = size;
                for (hits &= hits - 1; hits != 0; hits &= hits - 1) {
                    long other = child(nodes, reference, hits);
                    // Java 17 may compile the minimum of two longs to a branch, which would be mispredicted.
                    long gain = (other - nearest) & ((other - nearest) >> 63);
                    pushSorted(other - gain, base, size++);
                    nearest += gain;
                }
                reference = (int) nearest;
            }
            if (reference < 0) {
                stackSize = size;
                return reference & ~Bvh.LEAF;
            }
        }
        stackSize = 0;
        return DONE;
    }

    private long child(float[] nodes, int node, int hits) {
        int lane = Integer.numberOfTrailingZeros(hits);
        return ((long) test.entryDistances[lane] << Integer.SIZE)
                | Integer.toUnsignedLong(Float.floatToRawIntBits(nodes[node + Bvh.CHILDREN + lane]));
    }

    private void pushSorted(long entry, int base, int size) {
        int index = size;
        for (; index > base && stack[index - 1] < entry; index--) {
            stack[index] = stack[index - 1];
        }
        stack[index] = entry;
    }
}
