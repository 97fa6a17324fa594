package org.niftrace.wavefront.internal.cpu;

import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stages 3 to 6, which together find the hits of a queue's rays. One thread's scratch memory. */
final class IntersectionStages {
    private final PairList pairs;
    private final PairList sortedPairs;
    private final ExactStage exact;
    private final BroadPhaseStage broadPhase;
    private final SortStage sort;
    private final NarrowPhaseStage narrowPhase;

    IntersectionStages(TracedScene scene, SceneBvhs bvhs, TileSamples samples, int capacity) {
        pairs = new PairList(2 * capacity);
        sortedPairs = new PairList(pairs.capacity());
        exact = new ExactStage(scene, bvhs, samples, capacity);
        broadPhase = new BroadPhaseStage(scene, bvhs, capacity);
        sort = new SortStage(scene);
        narrowPhase = new NarrowPhaseStage(scene, bvhs.splats, samples, pairs.capacity());
    }

    void run(RayQueue queue) {
        exact.run(queue);
        broadPhase.start(queue);
        while (broadPhase.run(queue, pairs)) {
            sort.run(pairs, sortedPairs);
            narrowPhase.run(sortedPairs, queue);
        }
    }
}
