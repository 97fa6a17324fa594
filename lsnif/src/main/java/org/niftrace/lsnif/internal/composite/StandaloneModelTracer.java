package org.niftrace.lsnif.internal.composite;

import java.util.Arrays;
import java.util.List;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.lsnif.internal.model.ModelTracerDispatcher;
import org.niftrace.lsnif.internal.model.RayModelTracer;

/** Finds each ray's likeliest hit in a composite model, with no mesh at hand. One thread's scratch memory. */
public final class StandaloneModelTracer implements BatchTracer {
    private final CompositeModel model;
    private final @Nullable Mesh exact;
    private final @Nullable TriangleBvh bvh;
    private final ModelTracerDispatcher parts = new ModelTracerDispatcher();
    private final TriangleTracer triangles = new TriangleTracer();
    private final SurfacePoint point = new SurfacePoint();
    private final Vector3f normal = new Vector3f();
    private final Ray ray = new Ray();
    private ModelRays batch = new ModelRays(0);
    private HitBatch found = new HitBatch(0);

    private StandaloneModelTracer(CompositeModel model, @Nullable Mesh exact, @Nullable TriangleBvh bvh) {
        this.model = model;
        this.exact = exact;
        this.bvh = bvh;
    }

    /** Creates a tracer for each worker. */
    public static List<StandaloneModelTracer> of(CompositeModel model, Workers workers) {
        Mesh exact = model.exact().toMesh().orElse(null);
        TriangleBvh bvh = exact == null ? null : TriangleBvh.build(exact, workers);
        return workers.perWorker(() -> new StandaloneModelTracer(model, exact, bvh));
    }

    /** The exact triangles have no colours here, and are gray. */
    @Override
    public void trace(RayBatch rays, HitBatch hits) {
        if (batch.rays.capacity() < rays.size()) {
            batch = new ModelRays(rays.capacity());
            found = new HitBatch(rays.capacity());
        }
        Arrays.fill(hits.distance, 0, rays.size(), HitBatch.MISS);
        for (NeuralPart part : model.parts()) {
            batch.rays.clear();
            for (int index = 0; index < rays.size(); index++) {
                Ray inModel = part.toModel(shortened(rays, hits, index));
                batch.add(inModel, RayModelTracer.MEDIAN_THRESHOLD, DistanceMarcher.UNKNOWN_SIDE);
            }
            parts.trace(part.geometry(), batch, found, true);
            for (int index = 0; index < rays.size(); index++) {
                if (found.distance[index] < hits.distance[index]) {
                    hits.distance[index] = found.distance[index];
                    hits.copySurface(index, found, index);
                    if (part.toModel() != null) {
                        part.normalToObject(found.normal.get(index, normal));
                        hits.normal.set(index, normal.normalize());
                    }
                    hits.materialSlot[index] = part.objectSlot(found.materialSlot[index], model.materials());
                }
            }
        }
        for (int index = 0; exact != null && bvh != null && index < rays.size(); index++) {
            if (triangles.closestHit(bvh, shortened(rays, hits, index))) {
                hits.distance[index] = ray.maxDistance;
                point.moveTo(exact, triangles.triangle(), 0, 0).face(ray.direction);
                hits.normal.set(index, point.normal);
                hits.albedo.set(index, 0.5f, 0.5f, 0.5f);
                hits.materialSlot[index] = exact.materialSlot(triangles.triangle());
            }
        }
    }

    @Override
    public long accelerationBytes() {
        return model.bytes() + (bvh == null ? 0 : bvh.bytes());
    }

    private Ray shortened(RayBatch rays, HitBatch hits, int index) {
        rays.get(index, ray).maxDistance = Math.min(rays.maxDistance[index], hits.distance[index]);
        return ray;
    }
}
