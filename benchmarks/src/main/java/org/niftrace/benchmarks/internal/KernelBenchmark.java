package org.niftrace.benchmarks.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.niftrace.api.Scenes;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.query.Queries;
import org.niftrace.lsnif.internal.query.QueryStream;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;
import org.niftrace.lsnif.internal.voxel.Voxelizer;
import org.niftrace.wavefront.internal.sampling.Sobol;
import org.niftrace.wavefront.internal.sampling.UniformPairs;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Times single kernels in nanoseconds an item, on one thread, with the launcher's flags. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgs = {
            "--add-modules=jdk.incubator.vector",
            "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=dontinline,*Kernels::*",
            "-XX:ObjectAlignmentInBytes=64",
            "-XX:+UseParallelGC"
        })
public class KernelBenchmark {
    private static final LayerKernels KERNELS = LayerKernels.best();
    private static final int WIDTH = 32;
    private static final int PAIRS = 256;
    private static final int RAYS = 1 << 16;

    private final Random random = new Random(1);
    private final Matrix weights = randomMatrix(WIDTH, WIDTH);
    private final Matrix inputs = randomMatrix(WIDTH, Queries.LANES);
    private final Matrix outputs = Matrix.allocate(WIDTH, Queries.LANES);
    private final Sobol sobol = new Sobol(PAIRS);
    private final int[] keys = random.ints(PAIRS).toArray();
    private final int[] samples = random.ints(PAIRS, 0, 1024).toArray();
    private final UniformPairs pairs = UniformPairs.allocate(PAIRS);
    private final RayBatch rays = new RayBatch(RAYS);
    private final int[] masks = new int[RAYS + Simd.MAX_LANES];
    private final BoxSweep box;
    private final VoxelGrid voxels;
    private final QueryStream stream;

    /** Draws rays in all directions from within the box of the demo's largest object. */
    public KernelBenchmark() {
        SceneObject object = Scenes.demo().objects().stream()
                .max(Comparator.comparingInt(candidate -> candidate.mesh().triangleCount()))
                .orElseThrow();
        TrainingSettings settings = TrainingSettings.builder(Preset.DEFAULT).build();
        try (Workers workers = new Workers(Workers.availableThreads())) {
            voxels = Voxelizer.voxelize(object.mesh(), settings.suitedTo(object).voxels(), workers);
        }
        Bounds bounds = object.mesh().bounds();
        box = new BoxSweep(List.of(bounds));
        stream = new QueryStream(Trainer.architectureFor(settings, object));
        Ray ray = new Ray();
        while (!rays.isFull()) {
            for (int axis = 0; axis < 3; axis++) {
                ray.origin.setComponent(axis, (float) random.nextDouble(bounds.min(axis), bounds.max(axis)));
            }
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            rays.add(ray);
        }
    }

    /** The march to each ray's first query, and that query's addresses. */
    @Benchmark
    @OperationsPerInvocation(RAYS)
    public int march() {
        int queries = 0;
        stream.start();
        while (stream.next(rays, voxels)) {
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

    @Benchmark
    @OperationsPerInvocation(Queries.LANES)
    public Matrix hiddenLayerOfAQuery() {
        KERNELS.multiply(weights, inputs, outputs, WIDTH, WIDTH, Queries.LANES);
        KERNELS.leakyRelu(outputs.values(), 0, outputs.values().length);
        return outputs;
    }

    @Benchmark
    @OperationsPerInvocation(PAIRS)
    public UniformPairs sobolPair() {
        sobol.draw(keys, samples, PAIRS, pairs);
        return pairs;
    }

    private Matrix randomMatrix(int rows, int columns) {
        Matrix matrix = Matrix.allocate(rows, columns);
        for (int index = 0; index < rows * columns; index++) {
            matrix.values()[index] = random.nextFloat(-1, 1);
        }
        return matrix;
    }
}
