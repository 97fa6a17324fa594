package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.splats.internal.trace.GaussianBvh;
import org.niftrace.splats.internal.trace.GaussianTracer;
import org.niftrace.wavefront.internal.scene.SplatBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Traces splats that have no model, through their BVH. Like a porous model, they stop a ray at random. */
final class SplatPairTracer implements PairTracer {
    private final TracedScene scene;
    private final SplatBvhs bvhs;
    private final PairBatch batch;
    private final GaussianTracer tracer = new GaussianTracer();
    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();

    SplatPairTracer(TracedScene scene, SplatBvhs bvhs, PairBatch batch) {
        this.scene = scene;
        this.bvhs = bvhs;
        this.batch = batch;
    }

    @Override
    public int trace(PairList sorted, int first, RayQueue queue) {
        ModelRays input = batch.input;
        input.rays.clear();
        int end = first;
        for (; end < sorted.size && sorted.part[end] == sorted.part[first]; end++) {
            if (!queue.isSettled(sorted.ray[end])) {
                scene.toObject(sorted.instance[end], queue.rays.get(sorted.ray[end], ray), objectRay);
                float threshold = Hashes.toUnit(batch.passingKey(sorted, end, queue));
                batch.pairs[input.add(objectRay, threshold, DistanceMarcher.UNKNOWN_SIDE)] = end;
            }
        }
        GaussianBvh bvh = bvhs.of(
                scene.exactSplats().get(sorted.part[first] - scene.parts().size()));
        if (queue.shadows) {
            tracer.traceDistances(bvh, input.rays, input.thresholds, batch.hits);
        } else {
            tracer.trace(bvh, input.rays, input.thresholds, batch.hits);
        }
        for (int hit = 0; hit < input.rays.size(); hit++) {
            int pair = batch.pairs[hit];
            if (batch.hits.distance[hit] < queue.rays.maxDistance[sorted.ray[pair]]) {
                batch.keep(hit, sorted.ray[pair], sorted.instance[pair], queue);
            }
        }
        return end;
    }
}
