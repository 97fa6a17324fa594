package org.niftrace.wavefront.internal.cpu;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.PartRouter;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.lsnif.internal.distance.ArrivalSide;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.ModelTracer;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.PartTracer;
import org.niftrace.splats.internal.trace.GaussianBvh;
import org.niftrace.splats.internal.trace.GaussianTracer;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.SplatBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Stage 6: asks each model about its pairs in one batch, and keeps each ray's nearest hit. Exact splats answer as a
 * porous model does.
 */
final class NarrowPhaseStage {

    private final TracedScene scene;
    private final TileSamples samples;
    private final PartTracer tracer = new PartTracer();
    private final ArrivalSide arrivalSide = new ArrivalSide();

    /** By shape, for those of several parts. */
    private final @Nullable PartRouter[] routers;

    private final SplatBvhs splatBvhs;
    private final GaussianTracer gaussians = new GaussianTracer();

    /** The rays that one model is asked about, and the pair of each. */
    private final ModelRays batch;

    private final int[] pairOfRay;
    private final HitBatch hits;

    /** The rays of all pairs of a shape that has several parts. */
    private final RayBatch unrouted;

    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();
    private final Vector3f scratch = new Vector3f();
    private final Vector3f spreadNormal = new Vector3f();

    NarrowPhaseStage(TracedScene scene, SplatBvhs splatBvhs, TileSamples samples, int capacity) {
        this.splatBvhs = splatBvhs;
        this.scene = scene;
        this.samples = samples;
        routers = new PartRouter[scene.proxies().size()];
        Arrays.setAll(routers, shape -> {
            List<NeuralPart> parts = scene.proxies().get(shape).parts();
            return parts.size() > 1 ? new PartRouter(parts) : null;
        });
        batch = new ModelRays(capacity);
        pairOfRay = new int[capacity];
        hits = new HitBatch(capacity);
        unrouted = new RayBatch(capacity);
    }

    void run(PairList sorted, RayQueue queue) {
        for (int first = 0, end = 0; first < sorted.size; first = end) {
            Placement placement = scene.placement(sorted.instance[first]);
            while (end < sorted.size && scene.placement(sorted.instance[end]).shape == placement.shape) {
                end++;
            }
            Proxy proxy = placement.proxy;
            PartRouter router = proxy == null ? null : routers[placement.shape];
            if (proxy == null) {
                gather(sorted, first, end, null, queue);
                traceSplats(placement.shape, sorted, queue);
            } else if (router == null) {
                gather(sorted, first, end, proxy.parts().get(0), queue);
                tracePart(proxy, 0, sorted, queue);
            } else {
                route(router, sorted, first, end, queue);
                for (int part = 0; part < proxy.parts().size(); part++) {
                    gather(sorted, first, router.raysOf(part), proxy.parts().get(part), queue);
                    tracePart(proxy, part, sorted, queue);
                }
            }
        }
    }

    private void route(PartRouter router, PairList sorted, int first, int end, RayQueue queue) {
        unrouted.clear();
        for (int pair = first; pair < end; pair++) {
            unrouted.add(scene.toObject(sorted.instance[pair], queue.rays.get(sorted.ray[pair], ray), objectRay));
        }
        router.route(unrouted);
    }

    /** The part is null for exact splats. */
    private void gather(PairList sorted, int first, int end, @Nullable NeuralPart part, RayQueue queue) {
        batch.rays.clear();
        for (int pair = first; pair < end; pair++) {
            add(sorted, pair, part, queue);
        }
    }

    /** Takes some pairs, which count from the first. */
    private void gather(PairList sorted, int first, IntList chosen, NeuralPart part, RayQueue queue) {
        batch.rays.clear();
        for (int place = 0; place < chosen.size(); place++) {
            add(sorted, first + chosen.getInt(place), part, queue);
        }
    }

    /** Takes a pair's ray to its instance's object space. */
    private void add(PairList sorted, int pair, @Nullable NeuralPart part, RayQueue queue) {
        int index = sorted.ray[pair];
        int instance = sorted.instance[pair];
        if (!queue.isSettled(index)) {
            scene.toObject(instance, queue.rays.get(index, ray), objectRay);
            float threshold = part == null || part.model().porous()
                    ? Hashes.toUnit(samples.passingKey(queue, index, instance))
                    : ModelTracer.EVEN_ODDS;
            pairOfRay[batch.add(objectRay, threshold, startSide(part, instance, queue, index))] = pair;
        }
    }

    /** Of {@link #objectRay}. */
    private byte startSide(@Nullable NeuralPart part, int instance, RayQueue queue, int index) {
        byte lastSide = instance == queue.lastModelled[index] ? queue.lastSide[index] : DistanceMarcher.UNKNOWN_SIDE;
        if (lastSide != DistanceMarcher.UNKNOWN_SIDE && queue.leavesModel[index]) {
            return lastSide;
        }
        if (part != null
                && part.model().geometry().grid() instanceof DistanceGrid grid
                && arrivalSide.isInDoubt(grid, objectRay.origin)) {
            return arrivalSide.from(
                    grid,
                    scene.placement(instance).toObject.transformDirection(queue.arrival.get(index, scratch)),
                    lastSide);
        }
        return DistanceMarcher.UNKNOWN_SIDE;
    }

    private void traceSplats(int shape, PairList sorted, RayQueue queue) {
        GaussianBvh bvh = splatBvhs.of(scene.exactSplats().get(shape - routers.length));
        if (queue.shadows) {
            gaussians.traceDistances(bvh, batch.rays, batch.thresholds, hits);
        } else {
            gaussians.trace(bvh, batch.rays, batch.thresholds, hits);
        }
        for (int hit = 0; hit < batch.rays.size(); hit++) {
            int pair = pairOfRay[hit];
            if (hits.distance[hit] < queue.rays.maxDistance[sorted.ray[pair]]) {
                keep(hit, sorted.ray[pair], sorted.instance[pair], queue);
            }
        }
    }

    private void tracePart(Proxy proxy, int number, PairList sorted, RayQueue queue) {
        if (batch.rays.size() == 0) {
            return;
        }
        NeuralPart part = proxy.parts().get(number);
        NeuralModel model = part.model();
        tracer.trace(model.geometry(), batch, hits, !queue.shadows);
        for (int hit = 0; hit < batch.rays.size(); hit++) {
            int index = sorted.ray[pairOfRay[hit]];
            if (hits.distance[hit] < queue.rays.maxDistance[index] && !isTooCloseToCall(hit, model)) {
                int instance = sorted.instance[pairOfRay[hit]];
                if (!queue.shadows) {
                    if (model.porous()) {
                        hits.normal.set(
                                hit,
                                model.spread(
                                        hits.normal.get(hit, scratch),
                                        samples.passingKey(queue, index, instance),
                                        spreadNormal));
                    }
                    hits.materialSlot[hit] = part.objectSlot(hits.materialSlot[hit], proxy.materials());
                    queue.part[index] = number;
                }
                keep(hit, index, instance, queue);
            }
        }
    }

    private void keep(int hit, int index, int instance, RayQueue queue) {
        queue.rays.maxDistance[index] = hits.distance[hit];
        queue.instance[index] = instance;
        queue.triangle[index] = RayQueue.PREDICTED;
        if (!queue.shadows) {
            queue.predicted.copySurface(index, hits, hit);
        }
    }

    /** A lamp set into a neural ceiling must not be hidden by hits that are predicted slightly early. */
    private boolean isTooCloseToCall(int hit, NeuralModel model) {
        float gap = batch.rays.maxDistance[hit] - hits.distance[hit];
        float margin = 2 * model.clearance();
        return batch.rays.direction.get(hit, scratch).mul(gap).lengthSquared() < margin * margin;
    }
}
