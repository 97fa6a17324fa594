package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.distance.ArrivalSide;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.ModelTracer;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.PartTracer;
import org.niftrace.splats.internal.trace.GaussianBvh;
import org.niftrace.splats.internal.trace.GaussianTracer;
import org.niftrace.wavefront.internal.scene.SplatBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Stage 6: asks each model about its pairs in one batch, and keeps each ray's nearest hit. Exact splats answer as a
 * porous model does.
 */
final class NarrowPhaseStage {
    private final TracedScene scene;
    private final NeuralPart[] parts;
    private final TileSamples samples;
    private final PartTracer tracer = new PartTracer();
    private final ArrivalSide arrivalSide = new ArrivalSide();
    private final SplatBvhs splatBvhs;
    private final GaussianTracer gaussians = new GaussianTracer();

    /** The rays that one model is asked about, and the pair of each. */
    private final ModelRays batch;

    private final int[] pairOfRay;
    private final HitBatch hits;

    private final Ray ray = new Ray();
    private final Ray modelRay = new Ray();
    private final Vector3f scratch = new Vector3f();
    private final Vector3f spreadNormal = new Vector3f();

    NarrowPhaseStage(TracedScene scene, SplatBvhs splatBvhs, TileSamples samples, int capacity) {
        this.splatBvhs = splatBvhs;
        this.scene = scene;
        this.samples = samples;
        parts = scene.parts().toArray(NeuralPart[]::new);
        batch = new ModelRays(capacity);
        pairOfRay = new int[capacity];
        hits = new HitBatch(capacity);
    }

    void run(PairList sorted, RayQueue queue) {
        for (int pair = 0; pair < sorted.size; ) {
            int first = sorted.part[pair];
            batch.rays.clear();
            // The copies of a part follow it, and join its batch.
            for (; pair < sorted.size && sharesModel(sorted.part[pair], first); pair++) {
                if (!queue.isSettled(sorted.ray[pair])) {
                    add(sorted, pair, queue);
                }
            }
            if (first >= parts.length) {
                traceSplats(first - parts.length, sorted, queue);
            } else if (batch.rays.size() > 0) {
                traceModel(parts[first].model(), sorted, queue);
            }
        }
    }

    private boolean sharesModel(int part, int earlier) {
        return part == earlier || (part < parts.length && parts[part].geometry() == parts[earlier].geometry());
    }

    /** Takes a pair's ray to its model's space. */
    private void add(PairList sorted, int pair, RayQueue queue) {
        int index = sorted.ray[pair];
        int instance = sorted.instance[pair];
        scene.toObject(instance, queue.rays.get(index, ray), modelRay);
        NeuralPart part = sorted.part[pair] < parts.length ? parts[sorted.part[pair]] : null;
        if (part != null) {
            part.toModel(modelRay);
        }
        float threshold = part == null || part.model().porous()
                ? Hashes.toUnit(passingKey(sorted, pair, queue))
                : ModelTracer.EVEN_ODDS;
        int place = batch.add(modelRay, threshold, startSide(part, instance, queue, index));
        pairOfRay[place] = pair;
        // After a wide lobe, no detail of a normal can show. With one colour, that is all that the network would add.
        batch.coarse[place] = part != null
                && !queue.shadows
                && queue.diffused[index]
                && scene.placement(instance).skin.isPlain(part.slots());
    }

    /** It differs from part to part, or a ray that passes one of them would tend to pass all. */
    private int passingKey(PairList sorted, int pair, RayQueue queue) {
        int instance = sorted.instance[pair];
        int own = sorted.part[pair] - scene.placement(instance).firstPart;
        int key = samples.passingKey(queue, sorted.ray[pair], instance);
        return own == 0 ? key : Hashes.combine(key, ~own);
    }

    /** Of {@link #modelRay}. */
    private byte startSide(@Nullable NeuralPart part, int instance, RayQueue queue, int index) {
        byte lastSide = instance == queue.lastModelled[index] ? queue.lastSide[index] : DistanceMarcher.UNKNOWN_SIDE;
        if (lastSide != DistanceMarcher.UNKNOWN_SIDE && queue.leavesModel[index]) {
            return lastSide;
        }
        if (part != null
                && part.geometry().grid() instanceof DistanceGrid grid
                && arrivalSide.isInDoubt(grid, modelRay.origin)) {
            scene.placement(instance).toObject.transformDirection(queue.arrival.get(index, scratch));
            return arrivalSide.from(grid, part.directionToModel(scratch), lastSide);
        }
        return DistanceMarcher.UNKNOWN_SIDE;
    }

    private void traceSplats(int number, PairList sorted, RayQueue queue) {
        GaussianBvh bvh = splatBvhs.of(scene.exactSplats().get(number));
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

    private void traceModel(NeuralModel model, PairList sorted, RayQueue queue) {
        tracer.trace(model.geometry(), batch, hits, !queue.shadows);
        for (int hit = 0; hit < batch.rays.size(); hit++) {
            int pair = pairOfRay[hit];
            int index = sorted.ray[pair];
            if (hits.distance[hit] < queue.rays.maxDistance[index] && !isTooCloseToCall(hit, model)) {
                if (!queue.shadows) {
                    toObject(hit, sorted, queue);
                }
                keep(hit, index, sorted.instance[pair], queue);
            }
        }
    }

    /** Gives a model's hit the normal and the material slot that it has in its object. */
    private void toObject(int hit, PairList sorted, RayQueue queue) {
        int pair = pairOfRay[hit];
        NeuralPart part = parts[sorted.part[pair]];
        Vector3f normal = hits.normal.get(hit, scratch);
        if (part.model().porous()) {
            normal = part.model().spread(normal, passingKey(sorted, pair, queue), spreadNormal);
        }
        hits.normal.set(hit, part.normalToObject(normal));
        int slots = scene.placement(sorted.instance[pair]).meanFactors.length;
        hits.materialSlot[hit] = part.objectSlot(hits.materialSlot[hit], slots);
        queue.part[sorted.ray[pair]] = sorted.part[pair];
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
