package org.niftrace.wavefront.internal.cpu;

import java.util.Arrays;
import java.util.Objects;
import org.joml.Matrix4x3f;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.Patch;
import org.niftrace.lsnif.internal.distance.ArrivalSide;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.ModelTracerDispatcher;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Traces neural parts: takes rays to a model's space, asks the model, and takes its hits back to their objects. */
final class ModelPairTracer implements PairTracer {
    private static final int MISS_BITS = Float.floatToRawIntBits(HitBatch.MISS);

    private final TracedScene scene;
    private final NeuralPart[] parts;
    private final PairBatch batch;
    private final ModelRays input;
    private final HitBatch hits;
    private final int[] listed;
    private final PatchClipper clipper;
    private final ModelTracerDispatcher tracer = new ModelTracerDispatcher();
    private final ArrivalSide arrivalSide = new ArrivalSide();
    private final Matrix4x3f toPatch = new Matrix4x3f();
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
        listed = new int[batch.pairs.length];
        clipper = new PatchClipper(batch.pairs.length);
    }

    @Override
    public int trace(PairList sorted, int first, RayQueue queue) {
        NeuralModel model = parts[sorted.part[first]].model();
        int end = first;
        int count = 0;
        // The copies and patches of a part follow it, and join its batch.
        for (int part = sorted.part[first]; part < parts.length && parts[part].geometry() == model.geometry(); part++) {
            for (; end < sorted.size && sorted.part[end] == part; end++) {
                batch.pairs[count] = end;
                count += queue.shadows ? queue.missed(sorted.ray[end]) : 1;
            }
        }
        count = loadRays(sorted, count, queue);
        if (count > 0) {
            if (model.porous()) {
                loadThresholds(sorted, count, queue);
            } else {
                Arrays.fill(input.thresholds, 0, count, RayModelTracer.MEDIAN_THRESHOLD);
            }
            if (model.geometry().grid() instanceof DistanceGrid grid) {
                loadStartSides(grid, sorted, count, queue);

                if (!queue.shadows) {
                    loadCoarse(sorted, count, queue);
                }
            }
            tracer.trace(model.geometry(), input, hits, !queue.shadows);
            clipper.restore(input.rays, hits);
            keepHits(model, sorted, count, queue);
        }
        return end;
    }

    /** Returns how many pairs are left, since those that miss their patch are dropped. */
    private int loadRays(PairList sorted, int count, RayQueue queue) {
        input.rays.clear();
        int lastInstance = -1;
        int lastPart = -1;
        for (int place = 0; place < count; place++) {
            int pair = batch.pairs[place];
            int instance = sorted.instance[pair];
            NeuralPart part = parts[sorted.part[pair]];
            Patch patch = part.patch();
            batch.pairs[input.rays.size()] = pair;
            if (instance < scene.world.untiledCount && part.toModel() == null) {
                input.rays.addTransformed(queue.rays, sorted.ray[pair], scene.placement(instance).toObject);
            } else if (instance < scene.world.untiledCount && patch != null) {
                if (instance != lastInstance || sorted.part[pair] != lastPart) {
                    Objects.requireNonNull(part.toModel()).mul(scene.placement(instance).toObject, toPatch);
                    lastInstance = instance;
                    lastPart = sorted.part[pair];
                }
                input.rays.addTransformed(queue.rays, sorted.ray[pair], toPatch);
            } else {
                input.rays.add(part.toModel(scene.toObject(instance, queue.rays.get(sorted.ray[pair], ray), modelRay)));
            }
            if (patch != null) {
                clipper.clipLast(input.rays, patch);
            }
        }
        return input.rays.size();
    }

    private void loadThresholds(PairList sorted, int count, RayQueue queue) {
        for (int place = 0; place < count; place++) {
            input.thresholds[place] = Hashes.toUnit(batch.passingKey(sorted, batch.pairs[place], queue));
        }
    }

    /** Finds the side of the model's surface that each ray starts on, where that is known. A ray keeps its side into each patch, so it cannot pass under the step between two. */
    private void loadStartSides(DistanceGrid grid, PairList sorted, int count, RayQueue queue) {
        int unknown = 0;
        for (int place = 0; place < count; place++) {
            int pair = batch.pairs[place];
            int side = queue.sideOf(sorted.ray[pair], sorted.instance[pair]) & queue.leavesModel[sorted.ray[pair]];
            input.startSides[place] = (byte) side;
            listed[unknown] = place;
            unknown += ~side & 1;
        }
        for (int index = 0; index < unknown; index++) {
            int place = listed[index];
            if (!clipper.wasCut(place) && arrivalSide.isAmbiguous(grid, input.rays.origin.get(place, scratch))) {
                input.startSides[place] = sideByArrival(grid, sorted, batch.pairs[place], queue);
            }
        }
    }

    /** After a wide lobe, no detail of a normal can show. With one colour, that is all that the network would add. */
    private void loadCoarse(PairList sorted, int count, RayQueue queue) {
        for (int place = 0; place < count; place++) {
            int pair = batch.pairs[place];
            input.coarse[place] = scene.placement(sorted.instance[pair])
                            .shadedMesh
                            .isPlain(parts[sorted.part[pair]].slots())
                    && Float.floatToRawIntBits(queue.diffused[sorted.ray[pair]]) != 0;
        }
    }

    private byte sideByArrival(DistanceGrid grid, PairList sorted, int pair, RayQueue queue) {
        int instance = sorted.instance[pair];
        scene.placement(instance).toObject.transformDirection(queue.arrival(sorted.ray[pair], scratch));
        return arrivalSide.from(
                grid, parts[sorted.part[pair]].directionToModel(scratch), queue.sideOf(sorted.ray[pair], instance));
    }

    private void keepHits(NeuralModel model, PairList sorted, int count, RayQueue queue) {
        int hitCount = 0;
        for (int place = 0; place < count; place++) {
            listed[hitCount] = place;
            hitCount += (Float.floatToRawIntBits(Math.abs(hits.distance[place])) - MISS_BITS) >>> 31;
        }
        for (int listedHit = 0; listedHit < hitCount; listedHit++) {
            int hit = listed[listedHit];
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
