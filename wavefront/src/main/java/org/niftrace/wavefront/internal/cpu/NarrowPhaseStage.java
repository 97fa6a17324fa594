package org.niftrace.wavefront.internal.cpu;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.niftrace.wavefront.internal.scene.SplatBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 6: hands each run of sorted pairs to the tracer for its kind of geometry. */
final class NarrowPhaseStage {
    /** By part. The scene numbers its models first, and then its exact splats. */
    private final PairTracer[] tracers;

    NarrowPhaseStage(TracedScene scene, SplatBvhs splatBvhs, TileSamples samples, int capacity) {
        PairBatch batch = new PairBatch(scene, samples, capacity);
        List<PairTracer> byPart = new ArrayList<>();
        byPart.addAll(Collections.nCopies(scene.parts().size(), new ModelPairTracer(scene, batch)));
        byPart.addAll(Collections.nCopies(scene.exactSplats().size(), new SplatPairTracer(scene, splatBvhs, batch)));
        tracers = byPart.toArray(PairTracer[]::new);
    }

    void run(PairList sorted, RayQueue queue) {
        for (int pair = 0; pair < sorted.size; ) {
            pair = tracers[sorted.part[pair]].trace(sorted, pair, queue);
        }
    }
}
