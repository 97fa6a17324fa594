package org.niftrace.engine.internal.query;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.scene.Mesh;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.StandaloneModelTracer;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.wavefront.internal.Gpu;

/** Distributes the rays of a query over a back end's tracers. For one thread at a time. */
public final class RayIntersector {
    private final Hardware hardware;
    private final Supplier<List<BatchTracer>> onCpu;
    private List<RayQueries> queries;

    private RayIntersector(Hardware hardware, Function<Gpu, BatchTracer> onGpu, Supplier<List<BatchTracer>> onCpu) {
        this.hardware = hardware;
        this.onCpu = onCpu;
        queries = hardware.choose(
                gpu -> List.of(new RayQueries(onGpu.apply(gpu), RayQueries.GPU_BATCH)), () -> queriesOf(onCpu));
    }

    public static RayIntersector of(Mesh mesh, Hardware hardware) {
        Workers workers = hardware.workers();
        return new RayIntersector(hardware, gpu -> gpu.tracer(mesh, workers), () -> {
            TriangleBvh bvh = TriangleBvh.build(mesh, workers);
            return workers.perWorker(() -> new ExactBatchTracer(mesh, bvh));
        });
    }

    public static RayIntersector of(CompositeModel composite, Hardware hardware) {
        Optional<NeuralModel> only = composite.onlyRayModel();
        if (only.isEmpty()) {
            hardware.leaveGpu("only the CPU answers ray queries against a planned model");
        }
        return new RayIntersector(
                hardware,
                gpu -> gpu.tracer(only.orElseThrow()),
                () -> only.isPresent()
                        ? hardware.workers()
                                .perWorker(() -> new ModelBatchTracer(only.get().geometry()))
                        : List.copyOf(StandaloneModelTracer.of(composite, hardware.workers())));
    }

    public float[] trace(float[] rays) {
        Checks.require(rays.length % RayQueries.RAY_SIZE == 0, "rays must have six values each");
        if (hardware.backend() == RendererConfig.Backend.CPU) {
            return answer(rays);
        }
        return hardware.choose(gpu -> answer(rays), () -> {
            queries = queriesOf(onCpu);
            return answer(rays);
        });
    }

    public long accelerationBytes() {
        return queries.get(0).tracer.accelerationBytes();
    }

    private static List<RayQueries> queriesOf(Supplier<List<BatchTracer>> onCpu) {
        return onCpu.get().stream()
                .map(tracer -> new RayQueries(tracer, RayQueries.CPU_BATCH))
                .toList();
    }

    private float[] answer(float[] rays) {
        int count = rays.length / RayQueries.RAY_SIZE;
        float[] hits = new float[count * RayQueries.HIT_SIZE];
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
}
