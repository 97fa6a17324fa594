package org.niftrace.wavefront.internal.cpu;

import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.scene.InstanceLevel;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 4: walks the top-level BVH of the neural instances, and lists each box that a ray crosses. */
final class BroadPhaseStage {
    private final InstanceLevel level;
    private final BvhWalker walker = new BvhWalker();
    private final Ray ray = new Ray();
    private int current;
    private boolean walking;

    BroadPhaseStage(TracedScene scene) {
        level = scene.neuralLevel;
    }

    void start() {
        current = 0;
        walking = false;
    }

    /** Lists the next pairs, and returns whether there were any. A full list is continued by the next call. */
    boolean run(RayQueue queue, PairList pairs) {
        pairs.size = 0;
        for (; !level.isEmpty() && current < queue.size(); current++) {
            if (!queue.isSettled(current) && !listPairs(queue, pairs)) {
                break;
            }
            walking = false;
        }
        return pairs.size > 0;
    }

    /** Returns false if the list filled up before the current ray was done. */
    private boolean listPairs(RayQueue queue, PairList pairs) {
        if (!walking) {
            walker.start(queue.rays.get(current, ray));
            walking = true;
        }
        while (!pairs.isFull()) {
            int instance = level.next(walker, queue.rays.maxDistance[current]);
            if (instance == InstanceLevel.DONE) {
                return true;
            }
            pairs.set(pairs.size++, current, instance);
        }
        return false;
    }
}
