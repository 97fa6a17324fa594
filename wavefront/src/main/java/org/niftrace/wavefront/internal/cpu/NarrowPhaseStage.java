package org.niftrace.wavefront.internal.cpu;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.model.ModelTracer;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.splats.internal.trace.GaussianBvh;
import org.niftrace.splats.internal.trace.GaussianTracer;
import org.niftrace.wavefront.internal.scene.SplatBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 6: asks each model about its pairs in one batch, and keeps each ray's nearest hit. Exact splats answer as a porous model does. */
final class NarrowPhaseStage {
    private static final float COSINE_LOBE_MEDIAN_DEGREES = 45;

    private final TracedScene scene;
    private final TileSamples samples;

    /** By model. Those of one architecture share a tracer. */
    private final List<ModelTracer> tracers;

    private final SplatBvhs splatBvhs;
    private final GaussianTracer gaussians = new GaussianTracer();
    private final RayBatch objectRays;
    private final HitBatch hits;
    private final float[] thresholds;
    private final int[] pairOfRay;
    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();
    private final Vector3f scratch = new Vector3f();
    private final Vector3f offset = new Vector3f();

    NarrowPhaseStage(TracedScene scene, SplatBvhs splatBvhs, TileSamples samples, int capacity) {
        this.splatBvhs = splatBvhs;
        this.scene = scene;
        this.samples = samples;
        Map<Architecture, ModelTracer> shared = new HashMap<>();
        tracers = scene.models().stream()
                .map(model -> shared.computeIfAbsent(model.geometry().architecture(), ModelTracer::new))
                .toList();
        objectRays = new RayBatch(capacity);
        hits = new HitBatch(capacity);
        thresholds = new float[capacity];
        pairOfRay = new int[capacity];
    }

    void run(PairList sorted, RayQueue queue) {
        for (int first = 0; first < sorted.size; ) {
            int shape = scene.placement(sorted.instance[first]).shape;
            NeuralModel model = shape < tracers.size() ? scene.models().get(shape) : null;
            boolean radiant = scene.placement(sorted.instance[first]).radiant;
            first = gather(sorted, first, shape, radiant || (model != null && model.porous()), queue);
            if (model == null) {
                GaussianBvh bvh = splatBvhs.of(scene.exactSplats().get(shape - tracers.size()));
                if (queue.shadows) {
                    gaussians.traceDistances(bvh, objectRays, thresholds, hits);
                } else {
                    gaussians.trace(bvh, objectRays, thresholds, hits);
                }
            } else if (queue.shadows) {
                tracers.get(shape).traceDistances(model.geometry(), objectRays, thresholds, hits);
            } else {
                tracers.get(shape).trace(model.geometry(), objectRays, thresholds, hits);
            }
            keepNearest(sorted, model, queue);
        }
    }

    /** Takes one model's rays to their instances' object spaces, and returns the next model's first pair. */
    private int gather(PairList sorted, int first, int shape, boolean porous, RayQueue queue) {
        objectRays.clear();
        int pair = first;
        for (; pair < sorted.size && scene.placement(sorted.instance[pair]).shape == shape; pair++) {
            int index = sorted.ray[pair];
            int instance = sorted.instance[pair];
            if (!queue.isSettled(index)) {
                int added = objectRays.add(scene.toObject(instance, queue.rays.get(index, ray), objectRay));
                pairOfRay[added] = pair;
                thresholds[added] =
                        porous ? Hashes.toUnit(samples.passingKey(queue, index, instance)) : ModelTracer.EVEN_ODDS;
            }
        }
        return pair;
    }

    private void keepNearest(PairList sorted, @Nullable NeuralModel model, RayQueue queue) {
        for (int hit = 0; hit < objectRays.size(); hit++) {
            int index = sorted.ray[pairOfRay[hit]];
            if (hits.distance[hit] < queue.rays.maxDistance[index]
                    && (model == null || !isTooCloseToCall(hit, model))) {
                queue.rays.maxDistance[index] = hits.distance[hit];
                queue.instance[index] = sorted.instance[pairOfRay[hit]];
                queue.triangle[index] = RayQueue.PREDICTED;
                if (!queue.shadows) {
                    if (model != null && model.porous()) {
                        scatterNormal(hit, model, samples.passingKey(queue, index, queue.instance[index]));
                    }
                    queue.predicted.copySurface(index, hits, hit);
                }
            }
        }
    }

    /** A lamp set into a neural ceiling must not be hidden by hits that are predicted slightly early. */
    private boolean isTooCloseToCall(int hit, NeuralModel model) {
        float gap = objectRays.maxDistance[hit] - hits.distance[hit];
        float margin = 2 * model.clearance();
        return objectRays.direction.get(hit, scratch).mul(gap).lengthSquared() < margin * margin;
    }

    /**
     * Among hairs or leaves, a model can only predict the mean of many normals, which faces the ray and throws too much
     * light back. Adding a point of a sphere restores their spread; at its full size that gives a cosine lobe.
     */
    private void scatterNormal(int hit, NeuralModel model, int key) {
        float spread = Math.min(1, model.accuracy().normalDegrees() / COSINE_LOBE_MEDIAN_DEGREES);
        Directions.uniformSphere(Hashes.toUnit(Hashes.combine(key, 0)), Hashes.toUnit(Hashes.combine(key, 1)), offset);
        if (Directions.normalize(hits.normal.get(hit, scratch).fma(spread, offset))) {
            hits.normal.set(hit, scratch);
        }
    }
}
