package org.niftrace.wavefront.internal.cpu;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.distance.ArrivalSide;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.NeuralGeometryTracer;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Traces neural parts: takes rays to a model's space, asks the model, and takes its hits back to their objects. */
final class ModelPairTracer implements PairTracer {
    private final TracedScene scene;
    private final NeuralPart[] parts;
    private final PairBatch batch;
    private final ModelRays input;
    private final HitBatch hits;
    private final NeuralGeometryTracer tracer = new NeuralGeometryTracer();
    private final ArrivalSide arrivalSide = new ArrivalSide();
    private final Ray ray = new Ray();
    private final Ray modelRay = new Ray();
    private final Vector3f scratch = new Vector3f();
    private final Vector3f spreadNormal = new Vector3f();

    ModelPairTracer(TracedScene scene, PairBatch batch) {
        this.scene = scene;
        this.batch = batch;
        parts = scene.parts().toArray(NeuralPart[]::new);
        input = batch.input;
        hits = batch.hits;
    }

    @Override
    public int trace(PairList sorted, int first, RayQueue queue) {
        NeuralModel model = parts[sorted.part[first]].model();
        input.rays.clear();
        int end = first;
        // The copies of a part follow it, and join its batch.
        for (;
                end < sorted.size
                        && sorted.part[end] < parts.length
                        && parts[sorted.part[end]].geometry() == model.geometry();
                end++) {
            if (!queue.isSettled(sorted.ray[end])) {
                add(sorted, end, queue);
            }
        }
        if (input.rays.size() > 0) {
            traceModel(model, sorted, queue);
        }
        return end;
    }

    private void add(PairList sorted, int pair, RayQueue queue) {
        int index = sorted.ray[pair];
        int instance = sorted.instance[pair];
        NeuralPart part = parts[sorted.part[pair]];
        part.toModel(scene.toObject(instance, queue.rays.get(index, ray), modelRay));
        float threshold = part.model().porous()
                ? Hashes.toUnit(batch.passingKey(sorted, pair, queue))
                : RayModelTracer.MEDIAN_THRESHOLD;
        int place = input.add(modelRay, threshold, startSide(part, instance, queue, index));
        batch.pairs[place] = pair;
        // After a wide lobe, no detail of a normal can show. With one colour, that is all that the network would add.
        input.coarse[place] = !queue.shadows
                && queue.diffused[index] > 0
                && scene.placement(instance).shadedMesh.isPlain(part.slots());
    }

    /** The side of the model's surface that {@link #modelRay} starts on, if that is known. */
    private byte startSide(NeuralPart part, int instance, RayQueue queue, int index) {
        byte lastSide = instance == queue.lastModelled[index] ? queue.lastSide[index] : DistanceMarcher.UNKNOWN_SIDE;
        if (lastSide != DistanceMarcher.UNKNOWN_SIDE && queue.leavesModel[index]) {
            return lastSide;
        }
        if (part.geometry().grid() instanceof DistanceGrid grid && arrivalSide.isAmbiguous(grid, modelRay.origin)) {
            scene.placement(instance).toObject.transformDirection(queue.arrival(index, scratch));
            return arrivalSide.from(grid, part.directionToModel(scratch), lastSide);
        }
        return DistanceMarcher.UNKNOWN_SIDE;
    }

    private void traceModel(NeuralModel model, PairList sorted, RayQueue queue) {
        tracer.trace(model.geometry(), input, hits, !queue.shadows);
        for (int hit = 0; hit < input.rays.size(); hit++) {
            int pair = batch.pairs[hit];
            int index = sorted.ray[pair];
            if (hits.distance[hit] < queue.rays.maxDistance[index] && !isWithinErrorOfRayEnd(hit, model)) {
                if (!queue.shadows) {
                    toObject(hit, sorted, queue);
                }
                batch.keep(hit, index, sorted.instance[pair], queue);
            }
        }
    }

    /** Gives a model's hit the normal and the material slot that it has in its object. */
    private void toObject(int hit, PairList sorted, RayQueue queue) {
        int pair = batch.pairs[hit];
        NeuralPart part = parts[sorted.part[pair]];
        Vector3f normal = hits.normal.get(hit, scratch);
        if (part.model().porous()) {
            normal = part.model().spread(normal, batch.passingKey(sorted, pair, queue), spreadNormal);
        }
        hits.normal.set(hit, part.normalToObject(normal));
        int slots = scene.placement(sorted.instance[pair]).meanFactors.length;
        hits.materialSlot[hit] = part.objectSlot(hits.materialSlot[hit], slots);
        queue.part[sorted.ray[pair]] = sorted.part[pair];
    }

    /** A lamp set into a neural ceiling must not be hidden by hits that are predicted slightly early. */
    private boolean isWithinErrorOfRayEnd(int hit, NeuralModel model) {
        float gap = input.rays.maxDistance[hit] - hits.distance[hit];
        float margin = 2 * model.clearance();
        return input.rays.direction.get(hit, scratch).mul(gap).lengthSquared() < margin * margin;
    }
}
