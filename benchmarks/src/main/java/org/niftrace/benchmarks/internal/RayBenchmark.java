package org.niftrace.benchmarks.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.niftrace.api.Scenes;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.ModelTracer;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.query.QueryStream;
import org.niftrace.lsnif.internal.training.Trainer;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** Rays in all directions from within the box of the demo's largest object, through its BVH and through its model. */
public class RayBenchmark extends KernelBenchmark {
    private static final int RAYS = 1 << 16;
    private static final int TRAINING_STEPS = 300;

    private final RayBatch rays = new RayBatch(RAYS);
    private final HitBatch hits = new HitBatch(RAYS);
    private final float[] thresholds = new float[RAYS];
    private final int[] masks = new int[RAYS + Simd.MAX_LANES];
    private final Ray ray = new Ray();
    private final TriangleTracer triangleTracer = new TriangleTracer();
    private final TriangleBvh bvh;
    private final BoxSweep box;
    private final NeuralGeometry geometry;
    private final QueryStream stream;
    private final ModelTracer modelTracer;

    public RayBenchmark() {
        SceneObject object = Scenes.demo().objects().stream()
                .max(Comparator.comparingInt(candidate -> candidate.mesh().triangleCount()))
                .orElseThrow();
        try (Workers workers = new Workers(Workers.availableThreads())) {
            bvh = TriangleBvh.build(object.mesh(), workers);
            TrainingSettings settings = TrainingSettings.builder(Preset.DEFAULT)
                    .steps(TRAINING_STEPS)
                    .build();
            geometry = Trainer.train(object, settings, workers, ProgressListener.NONE)
                    .geometry();
        }
        Bounds bounds = object.mesh().bounds();
        box = new BoxSweep(List.of(bounds));
        stream = new QueryStream(geometry.architecture());
        modelTracer = new ModelTracer(geometry.architecture());
        Random random = new Random(1);
        while (!rays.isFull()) {
            for (int axis = 0; axis < 3; axis++) {
                ray.origin.setComponent(axis, (float) random.nextDouble(bounds.min(axis), bounds.max(axis)));
            }
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            rays.add(ray);
        }
    }

    @Benchmark
    @OperationsPerInvocation(RAYS)
    public int bvh() {
        int found = 0;
        for (int index = 0; index < RAYS; index++) {
            found += triangleTracer.closestHit(bvh, rays.get(index, ray)) ? 1 : 0;
        }
        return found;
    }

    @Benchmark
    @OperationsPerInvocation(RAYS)
    public HitBatch model() {
        Arrays.fill(thresholds, ModelTracer.MEDIAN_THRESHOLD);
        modelTracer.trace(geometry, rays, thresholds, hits);
        return hits;
    }

    /** The march to each ray's first query, and that query's addresses. */
    @Benchmark
    @OperationsPerInvocation(RAYS)
    public int march() {
        int queries = 0;
        stream.start();
        while (stream.next(rays, geometry.voxels())) {
            queries += stream.queries.count();
        }
        return queries;
    }

    @Benchmark
    @OperationsPerInvocation(RAYS)
    public int[] boxSweep() {
        box.sweep(rays, masks);
        return masks;
    }
}
