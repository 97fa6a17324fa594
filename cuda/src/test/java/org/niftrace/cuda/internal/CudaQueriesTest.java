package org.niftrace.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn.Knob;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;
import org.niftrace.lsnif.internal.training.CpuOptimizer;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.wavefront.internal.Gpu;

@OnGpu
@Slow
class CudaQueriesTest {
    /** Not a whole number of warps. */
    private static final int RAYS = 3001;

    private final RayBatch rays = randomRays();
    private final HitBatch expected = new HitBatch(RAYS);
    private final HitBatch found = new HitBatch(RAYS);

    @ParameterizedTest
    @MethodSource("org.niftrace.cuda.internal.SampleModels#shapes")
    void aModelAnswersAsOnTheCpu(TrainingSettings settings) {
        assertAnswersAsOnTheCpu(SampleModels.BALL, settings);
    }

    @ParameterizedTest
    @CsvSource({"48, 1", "144, 2"})
    void soDoesOneThatIsPaddedToACompiledWidth(int width, int hiddenLayers) {
        assertAnswersAsOnTheCpu(
                SampleModels.BALL,
                SampleModels.small(Preset.DEFAULT)
                        .points(2)
                        .width(width)
                        .hiddenLayers(hiddenLayers)
                        .build());
    }

    /** Such a model's outputs lie after its hidden layer. With 16 points, even those before the materials take two chunks. */
    @ParameterizedTest
    @ValueSource(ints = {3, 16})
    void soDoesOneWithMoreOutputsThanABlockComputesAtOnce(int points) {
        assertAnswersAsOnTheCpu(
                SampleModels.MOTLEY_BALL,
                SampleModels.small(Preset.DEFAULT).points(points).build());
    }

    /** Every ray is queried once, and fills its lane. */
    @ParameterizedTest
    @EnumSource(names = {"PAPER", "PAPER_LOW"})
    void aLoadedWeightServes128Queries(Preset preset) {
        Ray ray = new Ray();
        ray.origin.set(0.1f, 0.1f, 3);
        ray.direction.set(0, 0, -1);
        rays.clear();
        IntStream.range(0, 1024).forEach(number -> rays.add(ray));
        Knob.READ_ONLY_BYTES.set(0);
        Knob.MULTIPLICATIONS.set(0);

        traceUntrained(SampleModels.BALL, SampleModels.small(preset));

        assertThat(Knob.MULTIPLICATIONS.get()).isPositive().isEqualTo(128 * Knob.READ_ONLY_BYTES.get() / Short.BYTES);
    }

    /** What remains is where lanes read different rows, as for the segments that their rays hit. */
    @ParameterizedTest
    @EnumSource
    void sharedMemoryHasNextToNoBankConflicts(Preset preset) {
        Knob.COUNTS_BANKS.set(1);

        traceUntrained(SampleModels.MOTLEY_BALL, SampleModels.small(preset));

        assertThat(Knob.SHARED_ACCESSES.get()).isGreaterThan(10_000);
        assertThat(Knob.BANK_CONFLICTS.get()).isLessThan(Knob.SHARED_ACCESSES.get() / 500);
    }

    private void traceUntrained(SceneObject object, TrainingSettings.Builder settings) {
        try (Workers workers = new Workers(1);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            Progress progress = new Progress(ProgressListener.NONE, "", 1);
            trace(new Trainer(object, workers).learn(settings.steps(1).build(), CpuOptimizer::new, progress), gpu);
        }
    }

    private void trace(NeuralGeometry geometry, Gpu gpu) {
        gpu.tracer(new NeuralModel(geometry, 1, new ModelAccuracy(0, 0, 0, 0), 0, false))
                .trace(rays, found);
    }

    private void assertAnswersAsOnTheCpu(SceneObject object, TrainingSettings settings) {
        try (Workers workers = new Workers(2);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            NeuralGeometry geometry = new Trainer(object, workers)
                    .learn(settings, CpuOptimizer::new, new Progress(ProgressListener.NONE, "", settings.steps()));
            float[] thresholds = new float[RAYS];
            Arrays.fill(thresholds, RayModelTracer.MEDIAN_THRESHOLD);
            new RayModelTracer(geometry.architecture()).trace(geometry, rays, thresholds, expected);
            trace(geometry, gpu);
        }

        assertThat(IntStream.range(0, RAYS).filter(expected::isHit).count()).isBetween(RAYS / 5L, 4L * RAYS / 5);
        // Half precision flips a few close decisions between hit and miss.
        assertThat(IntStream.range(0, RAYS).filter(index -> !isAlike(index)).count())
                .isLessThan(RAYS / 200);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 3000})
    void aMeshAnswersAsOnTheCpu(int triangles) {
        Mesh mesh = TestMeshes.soup(triangles, triangles > 5 ? 0.1f : 1, 1);
        try (Workers workers = new Workers(1);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            gpu.tracer(mesh, workers).trace(rays, found);
            TriangleBvh bvh = TriangleBvh.build(mesh, workers);
            TriangleTracer tracer = new TriangleTracer();
            Ray ray = new Ray();
            for (int index = 0; index < RAYS; index++) {
                expected.distance[index] =
                        tracer.closestHit(bvh, rays.get(index, ray)) ? ray.maxDistance : HitBatch.MISS;
            }
        }
        assertThat(IntStream.range(0, RAYS)).anyMatch(expected::isHit);
        assertThat(found.distance).containsExactly(expected.distance, within(1e-4f));
    }

    @Test
    void noRayAtAVertexSlipsThroughAClosedMesh() {
        Mesh ball = TestMeshes.sphere(36, 0.1f).build();
        Ray ray = new Ray();
        rays.clear();
        for (int vertex = 0; vertex < ball.vertexCount(); vertex++) {
            ray.origin.set(0.1f, -0.2f, 0.05f);
            ball.position(vertex, ray.direction).sub(ray.origin);
            rays.add(ray);
        }
        try (Workers workers = new Workers(1);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            gpu.tracer(ball, workers).trace(rays, found);
        }
        assertThat(IntStream.range(0, rays.size())).allMatch(index -> Math.abs(found.distance[index] - 1) < 1e-4);
    }

    private boolean isAlike(int index) {
        if (!expected.isHit(index) || !found.isHit(index)) {
            return expected.isHit(index) == found.isHit(index);
        }
        return Math.abs(found.distance[index] - expected.distance[index]) < 2e-3
                && found.materialSlot[index] == expected.materialSlot[index]
                && found.normal.get(index, new Vector3f()).equals(expected.normal.get(index, new Vector3f()), 0.01f)
                && found.albedo.get(index, new Vector3f()).equals(expected.albedo.get(index, new Vector3f()), 0.005f);
    }

    /** From inside and outside the box; some run along an axis, and some end early. */
    private static RayBatch randomRays() {
        Random random = new Random(1);
        RayBatch rays = new RayBatch(RAYS);
        Ray ray = new Ray();
        while (!rays.isFull()) {
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            if (rays.size() % 16 == 0) {
                ray.direction.zero().setComponent(random.nextInt(3), 1);
            }
            ray.origin
                    .set(random.nextFloat(-1.2f, 1.2f), random.nextFloat(-1.2f, 1.2f), random.nextFloat(-1.2f, 1.2f))
                    .fma(-random.nextFloat(3), ray.direction);
            ray.maxDistance = rays.size() % 5 == 0 ? 1.5f : Float.POSITIVE_INFINITY;
            rays.add(ray);
        }
        return rays;
    }
}
