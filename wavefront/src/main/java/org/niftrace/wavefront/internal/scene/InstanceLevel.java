package org.niftrace.wavefront.internal.scene;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;

/** A top-level BVH over some of a scene's placements. */
public final class InstanceLevel {
    /** What {@link #next} returns when there are no more. */
    public static final int DONE = -1;

    private final Bvh bvh;
    private final int[] numbers;

    InstanceLevel(int[] numbers, IntFunction<Bounds> boundsOf, Workers workers) {
        this.numbers = numbers;
        bvh = Bvh.over(Arrays.stream(numbers).mapToObj(boundsOf).toList(), workers);
    }

    public boolean isEmpty() {
        return numbers.length == 0;
    }

    /** The number of the next placement whose box the walker's ray enters before {@code maxDistance}. */
    public int next(BvhWalker walker, float maxDistance) {
        int leaf = walker.nextLeaf(bvh, maxDistance);
        return leaf == BvhWalker.DONE ? DONE : numbers[leaf];
    }

    long bytes() {
        return bvh.bytes();
    }
}
