package org.niftrace.engine.internal.query;

import java.util.Arrays;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.RayModelTracer;

/** Finds each ray's likeliest hit in a model. One thread's scratch memory. */
public final class ModelBatchTracer implements BatchTracer {
    private final NeuralGeometry geometry;
    private final RayModelTracer tracer;
    private final float[] thresholds = new float[RayQueries.CPU_BATCH];

    public ModelBatchTracer(NeuralGeometry geometry) {
        this.geometry = geometry;
        tracer = new RayModelTracer(geometry.architecture());
    }

    @Override
    public void trace(RayBatch rays, HitBatch hits) {
        Arrays.fill(thresholds, RayModelTracer.MEDIAN_THRESHOLD);
        tracer.trace(geometry, rays, thresholds, hits);
    }

    @Override
    public long accelerationBytes() {
        return geometry.bytes();
    }
}
