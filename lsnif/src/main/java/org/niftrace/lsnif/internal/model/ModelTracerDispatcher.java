package org.niftrace.lsnif.internal.model;

import java.util.HashMap;
import java.util.Map;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.lsnif.internal.network.Architecture;

/** Answers batches of ray queries with a model of either kind and any architecture. One thread's scratch memory. */
public final class ModelTracerDispatcher {
    private final Map<Architecture, RayModelTracer> rayTracers = new HashMap<>();
    private final Map<Architecture, SurfaceModelTracer> surfaceTracers = new HashMap<>();
    private final DistanceMarcher marcher = new DistanceMarcher();

    /**
     * Finds each ray's first hit. Material slots are the model's own, not the object's.
     *
     * @param surfaces whether more than the hits' distances is needed
     */
    public void trace(NeuralGeometry geometry, ModelRays batch, HitBatch hits, boolean surfaces) {
        Architecture architecture = geometry.architecture();
        if (geometry.grid() instanceof DistanceGrid) {
            surfaceTracers
                    .computeIfAbsent(architecture, key -> new SurfaceModelTracer(key, marcher))
                    .trace(geometry, batch, hits, surfaces);
        } else {
            rayTracers
                    .computeIfAbsent(architecture, RayModelTracer::new)
                    .trace(geometry, batch.rays, batch.thresholds, hits, surfaces);
        }
    }
}
