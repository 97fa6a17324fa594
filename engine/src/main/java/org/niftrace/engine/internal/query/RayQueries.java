package org.niftrace.engine.internal.query;

import org.joml.Vector3f;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;

/** Traces a range of a {@link RayIntersector}'s rays. One thread's scratch memory. */
public final class RayQueries {
    /** The floats per ray (origin, direction) and per hit (distance, normal). */
    public static final int RAY_SIZE = 6;

    public static final int HIT_SIZE = 4;
    public static final int CPU_BATCH = 1 << 13;
    public static final int GPU_BATCH = 1 << 19;

    final BatchTracer tracer;
    private final RayBatch rays;
    private final HitBatch hits;
    private final Ray ray = new Ray();
    private final Vector3f normal = new Vector3f();

    public RayQueries(BatchTracer tracer, int batch) {
        this.tracer = tracer;
        rays = new RayBatch(batch);
        hits = new HitBatch(batch);
    }

    public void answer(float[] allRays, int from, int to, float[] allHits) {
        for (int first = from; first < to; first += rays.size()) {
            load(allRays, first, first + Math.min(rays.capacity(), to - first));
            tracer.trace(rays, hits);
            store(allHits, first);
        }
    }

    private void load(float[] allRays, int from, int to) {
        rays.clear();
        for (int row = from; row < to; row++) {
            int start = row * RAY_SIZE;
            ray.origin.set(allRays[start], allRays[start + 1], allRays[start + 2]);
            ray.direction.set(allRays[start + 3], allRays[start + 4], allRays[start + 5]);
            if (!ray.origin.isFinite() || !Directions.normalize(ray.direction)) {
                throw new BadInputException(
                        "ray " + row + ", counted from 0, has no direction or a value that is not finite");
            }
            rays.add(ray);
        }
    }

    private void store(float[] allHits, int from) {
        for (int index = 0; index < rays.size(); index++) {
            int start = (from + index) * HIT_SIZE;
            allHits[start] = hits.distance[index];
            if (hits.isHit(index)) {
                hits.normal.get(index, normal);
                allHits[start + 1] = normal.x;
                allHits[start + 2] = normal.y;
                allHits[start + 3] = normal.z;
            }
        }
    }
}
