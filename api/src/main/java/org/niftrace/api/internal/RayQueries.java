package org.niftrace.api.internal;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.joml.Vector3f;
import org.niftrace.api.Intersector;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.model.ModelTracer;
import org.niftrace.lsnif.internal.model.NeuralGeometry;

/** Answers a stretch of an {@link Intersector}'s rays. One thread's scratch memory. */
public final class RayQueries {
    public static final int BATCH = 8192;

    private final BiConsumer<RayBatch, HitBatch> tracer;
    private final RayBatch rays = new RayBatch(BATCH);
    private final HitBatch hits = new HitBatch(BATCH);
    private final Ray ray = new Ray();
    private final Vector3f normal = new Vector3f();

    private RayQueries(BiConsumer<RayBatch, HitBatch> tracer) {
        this.tracer = tracer;
    }

    public static RayQueries neural(NeuralGeometry geometry) {
        ModelTracer tracer = new ModelTracer(geometry.architecture());
        float[] thresholds = new float[BATCH];
        return new RayQueries((rays, hits) -> {
            Arrays.fill(thresholds, ModelTracer.EVEN_ODDS);
            tracer.trace(geometry, rays, thresholds, hits);
        });
    }

    public static RayQueries exact(Mesh mesh, TriangleBvh bvh) {
        return new RayQueries(new ExactQueries(mesh, bvh)::trace);
    }

    public void answer(float[] allRays, int from, int to, float[] allHits) {
        load(allRays, from, to);
        tracer.accept(rays, hits);
        store(allHits, from);
    }

    private void load(float[] allRays, int from, int to) {
        rays.clear();
        for (int row = from; row < to; row++) {
            int start = row * Intersector.RAY_SIZE;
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
            int start = (from + index) * Intersector.HIT_SIZE;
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
