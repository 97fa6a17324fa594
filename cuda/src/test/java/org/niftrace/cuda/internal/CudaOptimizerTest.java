package org.niftrace.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.ModelStructs;
import org.niftrace.cuda.internal.layout.QueueStructs;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn;
import org.niftrace.cuda.testing.StandIn.Knob;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.training.CpuGradients;
import org.niftrace.lsnif.internal.training.Optimizer;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.lsnif.internal.training.TrainingJob;
import org.niftrace.wavefront.internal.Gpu;

@OnGpu
@Slow
class CudaOptimizerTest {
    private static final int RAYS = 333;

    @ParameterizedTest
    @MethodSource("org.niftrace.cuda.internal.SampleModels#shapes")
    void gradientsAreThoseOfTheCpu(TrainingSettings settings) {
        try (Workers workers = new Workers(1);
                Device device = Device.open(ProgressListener.NONE);
                Memory memory = new Memory(device);
                Resources resources = new Resources()) {
            TrainingJob job = new Trainer(SampleModels.BALL, workers).newJob(settings);
            Random random = new Random(1);
            for (int level = 0; level < settings.levels(); level++) {
                float[] features = job.parameters().features(level);
                for (int index = 0; index < features.length; index++) {
                    features[index] =
                            index % Architecture.MAX_FEATURES < settings.features() ? random.nextFloat(-1, 1) : 0;
                }
            }
            CpuGradients expected = CpuGradients.of(job, RAYS);
            CudaOptimizer optimizer = new CudaOptimizer(device, job, workers, resources);
            optimizer.addGradients(memory.upload(ModelStructs.LabelledRay.class, labelled(expected)), RAYS);
            for (int part = 0; part <= settings.levels(); part++) {
                float[] words = new float[2 * optimizer.states().get(part).count()];
                memory.read(optimizer.states().get(part).gradients(), words);
                // Half precision flips the sign of about one activation in a thousand, for an error of 1 to 3 %.
                assertThat(relativeError(expected.gradients().get(part), words)).isLessThan(0.05);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("org.niftrace.cuda.internal.SampleModels#shapes")
    @Slow
    void trainingGetsAsFarAsOnTheCpu(TrainingSettings settings) {
        try (Workers workers = new Workers(2);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            ModelAccuracy onCpu = Trainer.train(SampleModels.BALL, settings, workers, ProgressListener.NONE)
                    .accuracy();
            ModelAccuracy onGpu = Trainer.train(SampleModels.BALL, settings, gpu, workers, ProgressListener.NONE)
                    .accuracy();

            assertThat(onGpu.wrongShare()).isLessThan(Math.min(0.1f, 1.3f * onCpu.wrongShare()));
            assertThat(onGpu.distanceError()).isLessThan(1.3f * onCpu.distanceError());
            assertThat(onGpu.normalDegrees()).isLessThan(1.3f * onCpu.normalDegrees());
        }
    }

    @Test
    void trainingRepeatsInAnyOrderOfThreads() {
        TrainingSettings settings =
                SampleModels.small(Preset.DEFAULT).steps(5).batch(333).build();
        try (Workers workers = new Workers(1);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            Trainer trainer = new Trainer(SampleModels.BALL, workers);
            Supplier<float[]> weights = () -> trainer.learn(settings, gpu, new Progress(ProgressListener.NONE, "", 5))
                    .weights();
            assertThat(weights.get()).isEqualTo(weights.get());
        }
    }

    @Test
    void theDefaultBatchFillsALargeGpuAndTheHostSeldomWaits() {
        TrainingSettings settings =
                SampleModels.small(Preset.DEFAULT).batch(4096).build();
        try (Workers workers = new Workers(1);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE);
                Optimizer optimizer = gpu.start(new Trainer(SampleModels.BALL, workers).newJob(settings), workers)) {
            Knob.WAITS.set(0);
            for (int step = 1; step <= 40; step++) {
                optimizer.step(Adam.Rates.at(step, 0.01f, 1e-8f), Adam.Rates.at(step, 0.01f, 1e-8f));
            }

            assertThat(Knob.WAITS.get()).isOne();
            assertThat(StandIn.blocksOf("addGradients")).isEqualTo(128);
            assertThat(StandIn.blocksOf("sampleRays")).isEqualTo(64);
        }
    }

    @Test
    void theSelfCheckPassesAndFindsBrokenTensorCores() {
        try (Workers workers = new Workers(1);
                Gpu gpu = new CudaDriver().open(ProgressListener.NONE)) {
            gpu.check(workers);
            Knob.BROKEN_TENSOR_CORES.set(1);
            assertThatThrownBy(() -> gpu.check(workers)).hasMessageStartingWith("the GPU failed its check");
        }
    }

    private static List<ModelStructs.LabelledRay> labelled(CpuGradients batch) {
        HitBatch truth = batch.truth();
        return IntStream.range(0, RAYS)
                .mapToObj(index -> {
                    Ray ray = batch.rays().get(index, new Ray());
                    return new ModelStructs.LabelledRay(
                            new QueueStructs.Ray(ray.origin, ray.direction, ray.maxDistance),
                            new QueueStructs.ModelHit(
                                    truth.distance[index],
                                    truth.normal.get(index, new Vector3f()),
                                    truth.albedo.get(index, new Vector3f()),
                                    truth.materialSlot[index],
                                    0));
                })
                .toList();
    }

    /** Each gradient is two 32-bit words of fixed point: the fraction, and then the integer part. */
    private static double relativeError(float[] expected, float[] words) {
        double error = 0;
        double size = 0;
        for (int index = 0; index < expected.length; index++) {
            double found = Float.floatToRawIntBits(words[2 * index + 1])
                    + Integer.toUnsignedLong(Float.floatToRawIntBits(words[2 * index])) * 0x1p-32;
            error += Math.pow(found - expected[index], 2);
            size += Math.pow(expected[index], 2);
        }

        return Math.sqrt(error / size);
    }
}
