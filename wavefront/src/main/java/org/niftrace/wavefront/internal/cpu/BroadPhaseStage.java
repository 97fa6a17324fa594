package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.wavefront.internal.scene.InstanceLevel;

/** Stage 4: lists each neural instance's box that a ray crosses, by a sweep if they are few and otherwise by a BVH. */
final class BroadPhaseStage {
    private final InstanceLevel level;
    private final @Nullable BoxSweep sweep;
    private final int[] crossedBoxes;
    private final BvhWalker walker = new BvhWalker();
    private final Ray ray = new Ray();
    private int current;
    private boolean walking;

    BroadPhaseStage(InstanceLevel level, int capacity) {
        this.level = level;
        sweep = level.newSweep();
        crossedBoxes = new int[capacity + Simd.MAX_LANES];
    }

    void start(RayQueue queue) {
        current = level.isEmpty() ? queue.size() : 0;
        walking = false;
        if (sweep != null) {
            sweep.sweep(queue.rays, crossedBoxes);
        }
    }

    /** Lists the next pairs, and returns whether there were any. A full list is continued by the next call. */
    boolean run(RayQueue queue, PairList pairs) {
        pairs.size = 0;
        if (sweep != null) {
            listSwept(queue, pairs);
        } else {
            listWalked(queue, pairs);
        }
        return pairs.size > 0;
    }

    /** Most rays cross one box or none, so the first is listed without a branch. */
    private void listSwept(RayQueue queue, PairList pairs) {
        int size = 0;
        int index = current;
        for (int room = pairs.capacity() - BoxSweep.MOST_BOXES; index < queue.size() && size <= room; index++) {
            int boxes = crossedBoxes[index] & -(queue.shadows ? queue.missed(index) : 1);
            pairs.set(size, index, level.number(Integer.numberOfTrailingZeros(boxes) % Integer.SIZE));
            size += (boxes | -boxes) >>> 31;
            for (boxes &= boxes - 1; boxes != 0; boxes &= boxes - 1) {
                pairs.set(size++, index, level.number(Integer.numberOfTrailingZeros(boxes)));
            }
        }
        current = index;
        pairs.size = size;
    }

    private void listWalked(RayQueue queue, PairList pairs) {
        for (; current < queue.size() && (queue.isSettled(current) || finishWalk(queue, pairs)); current++) {
            walking = false;
        }
    }

    /** Returns false if the list filled up before the current ray was done. */
    private boolean finishWalk(RayQueue queue, PairList pairs) {
        if (!walking) {
            walker.start(queue.rays.get(current, ray));
            walking = true;
        }
        while (pairs.size < pairs.capacity()) {
            int instance = level.next(walker, queue.rays.maxDistance[current]);
            if (instance == InstanceLevel.DONE) {
                return true;
            }
            pairs.set(pairs.size++, current, instance);
        }
        return false;
    }
}
