package org.niftrace.api;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.niftrace.api.internal.ExactQueries;
import org.niftrace.api.internal.Hardware;
import org.niftrace.api.internal.ModelQueries;
import org.niftrace.api.internal.RayQueries;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.CompositeTracer;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.wavefront.internal.Gpu;

/** Answers ray queries against one object, in that object's own space. The answers are deterministic. */
public final class Intersector implements AutoCloseable {
    /** The floats of a ray: x, y and z of its origin, then of its direction, which may have any length but 0. */
    public static final int RAY_SIZE = 6;

    /**
     * The floats of a hit: the distance, then the unit shading normal, turned towards the ray's origin. A miss has an
     * infinite distance and a zero normal.
     */
    public static final int HIT_SIZE = 4;

    private final Resources resources;
    private final Hardware hardware;

    /** One for each thread, or one for the GPU. */
    private final List<RayQueries> queries;

    private final Backend backend;
    private boolean closed;

    private Intersector(
            Resources resources,
            Hardware hardware,
            Function<Gpu, BatchTracer> onGpu,
            Supplier<List<BatchTracer>> onCpu) {
        this.resources = resources;
        this.hardware = hardware;
        queries = hardware.choose(
                gpu -> List.of(new RayQueries(onGpu.apply(gpu), RayQueries.GPU_BATCH)),
                () -> onCpu.get().stream()
                        .map(tracer -> new RayQueries(tracer, RayQueries.CPU_BATCH))
                        .toList());
        backend = hardware.backend();
    }

    /** Answers exactly, from a BVH that it builds now. */
    public static Intersector of(Mesh mesh, Backend backend, int threads, ProgressListener listener) {
        Checks.require(mesh.triangleCount() > 0, "the mesh has no triangles; use its model");
        return Resources.handOver(resources -> {
            Hardware hardware = resources.own(Hardware.open(backend, threads, listener), Hardware::close);
            Workers workers = hardware.workers();
            return new Intersector(resources, hardware, gpu -> gpu.tracer(mesh, workers), () -> {
                TriangleBvh bvh = TriangleBvh.build(mesh, workers);
                return workers.perWorker(() -> new ExactQueries(mesh, bvh));
            });
        });
    }

    /** Answers with each ray's likeliest hit. */
    public static Intersector of(Model model, Backend backend, int threads, ProgressListener listener) {
        return Resources.handOver(resources -> {
            Hardware hardware = resources.own(Hardware.open(backend, threads, listener), Hardware::close);
            CompositeModel composite = model.trained();
            Optional<NeuralModel> only = composite.onlyRayModel();
            if (only.isEmpty()) {
                hardware.leaveGpu("only the CPU answers ray queries against a planned model");
            }
            return new Intersector(
                    resources,
                    hardware,
                    gpu -> gpu.tracer(only.orElseThrow()),
                    () -> only.isPresent()
                            ? hardware.workers()
                                    .perWorker(() -> new ModelQueries(only.get().geometry()))
                            : List.copyOf(CompositeTracer.of(composite, hardware.workers())));
        });
    }

    /**
     * Finds each ray's first hit.
     *
     * @throws BadInputException if a ray has no direction, or a value that is not finite
     */
    public synchronized float[] trace(float[] rays) {
        if (closed) {
            throw new IllegalStateException("the intersector is closed");
        }
        Checks.require(rays.length % RAY_SIZE == 0, "rays must have six values each");
        int count = rays.length / RAY_SIZE;
        float[] hits = new float[count * HIT_SIZE];
        if (queries.size() == 1) {
            queries.get(0).answer(rays, 0, count, hits);
        } else {
            hardware.workers()
                    .forEachRange(
                            count,
                            RayQueries.CPU_BATCH,
                            (from, to, worker) -> queries.get(worker).answer(rays, from, to, hits));
        }
        return hits;
    }

    /** The back end that answers: never {@link Backend#AUTO}. */
    public Backend backend() {
        return backend;
    }

    /** The memory of its BVH or its model. */
    public long accelerationBytes() {
        return queries.get(0).accelerationBytes();
    }

    /** Ends the intersector's threads, and frees what it holds on a GPU. */
    @Override
    public synchronized void close() {
        closed = true;
        resources.close();
    }
}
