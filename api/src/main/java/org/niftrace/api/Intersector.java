package org.niftrace.api;

import java.util.List;
import java.util.function.Supplier;
import org.niftrace.api.internal.RayQueries;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.model.NeuralGeometry;

/** Answers ray queries against one object, in that object's own space. The answers are deterministic. */
public final class Intersector implements AutoCloseable {
    /** The floats of a ray: x, y and z of its origin, then of its direction, which may have any length but 0. */
    public static final int RAY_SIZE = 6;

    /**
     * The floats of a hit: the distance, then the unit shading normal, turned towards the ray's origin. A miss has an
     * infinite distance and a zero normal.
     */
    public static final int HIT_SIZE = 4;

    private final Workers workers;
    private final long accelerationBytes;
    private final List<RayQueries> queries;

    private Intersector(Workers workers, long accelerationBytes, Supplier<RayQueries> factory) {
        this.accelerationBytes = accelerationBytes;
        this.workers = workers;
        queries = workers.perWorker(factory);
    }

    /** Answers exactly, from a BVH that it builds now. */
    public static Intersector of(Mesh mesh, int threads, ProgressListener listener) {
        Simd.warnIfUnavailable(listener);
        Workers workers = new Workers(threads);
        TriangleBvh bvh = TriangleBvh.build(mesh, workers);
        return new Intersector(workers, bvh.bytes(), () -> RayQueries.exact(mesh, bvh));
    }

    /** Answers with each ray's likeliest hit. */
    public static Intersector of(Model model, int threads, ProgressListener listener) {
        Simd.warnIfUnavailable(listener);
        NeuralGeometry geometry = model.trained().geometry();
        return new Intersector(new Workers(threads), geometry.bytes(), () -> RayQueries.neural(geometry));
    }

    /**
     * Finds each ray's first hit.
     *
     * @throws BadInputException if a ray has no direction, or a value that is not finite
     */
    public synchronized float[] trace(float[] rays) {
        Checks.require(rays.length % RAY_SIZE == 0, "rays must have six values each");
        int count = rays.length / RAY_SIZE;
        float[] hits = new float[count * HIT_SIZE];
        workers.forEachRange(
                count,
                RayQueries.BATCH,
                (from, to, worker) -> queries.get(worker).answer(rays, from, to, hits));
        return hits;
    }

    /** The memory of its BVH or its model. */
    public long accelerationBytes() {
        return accelerationBytes;
    }

    /** Ends the intersector's threads. */
    @Override
    public void close() {
        workers.close();
    }
}
