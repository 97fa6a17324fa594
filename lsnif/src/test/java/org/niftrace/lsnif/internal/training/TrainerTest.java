package org.niftrace.lsnif.internal.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.BruteForce;
import org.niftrace.core.testing.Slow;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.TestModels;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.model.RayModelTracer;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;

class TrainerTest {
    private static final int RAYS = 2000;

    @ParameterizedTest
    @CsvSource({"DEFAULT, 0.01, 0.0025, 8", "PAPER, 0.03, 0.02, 12", "PAPER_LOW, 0.03, 0.02, 12"})
    @Slow
    void everyPresetLearnsAllFiveOutputs(Preset preset, double wrongShare, double distance, double degrees) {
        SceneObject ball = TestModels.ball();
        NeuralModel model = TestModels.train(
                ball,
                TrainingSettings.builder(preset)
                        .voxels(8)
                        .hashBits(13)
                        .steps(1500)
                        .batch(2048)
                        .build(),
                2);
        RayBatch rays = raysFromOutside();
        HitBatch hits = trace(model, rays);
        int wrong = 0;
        int wrongMaterial = 0;
        List<double[]> errors = new ArrayList<>();
        for (int index = 0; index < RAYS; index++) {
            Ray ray = rays.get(index, new Ray());
            BruteForce.Hit truth = BruteForce.trace(ball.mesh(), ray);
            if (hits.isHit(index) != (truth.triangle() >= 0)) {
                wrong++;
            } else if (hits.isHit(index)) {
                SurfacePoint point =
                        new SurfacePoint().moveTo(ball.mesh(), truth.triangle(), (float) truth.u(), (float) truth.v());
                int slot = ball.mesh().materialSlot(truth.triangle());
                Rgb color = ball.materials().get(slot).baseColor();
                wrongMaterial += hits.materialSlot[index] == slot ? 0 : 1;
                errors.add(new double[] {
                    Math.abs(hits.distance[index] - truth.distance())
                            / ball.mesh().bounds().diagonal(),
                    Math.toDegrees(point.normal.angle(hits.normal.get(index, new Vector3f()))),
                    hits.albedo.get(index, new Vector3f()).distance(color.red(), color.green(), color.blue())
                });
            }
        }
        assertThat(errors.size()).isGreaterThan(RAYS / 4);
        assertThat((double) wrong / RAYS).isLessThan(wrongShare);
        assertThat(median(errors, 0)).isLessThan(distance);
        assertThat(median(errors, 1)).isLessThan(degrees);
        assertThat(median(errors, 2)).isLessThan(0.05);
        assertThat(wrongMaterial).isLessThan(errors.size() / 25);
        assertThat(model.porous()).isFalse();
        assertThat((double) model.accuracy().wrongShare()).isBetween(1e-5, wrongShare);
    }

    @Test
    void theModelDoesNotDependOnTheThreads() {
        byte[] alone = TestModels.encode(TestModels.tinyModel(1));
        assertThat(TestModels.encode(TestModels.tinyModel(2))).isEqualTo(alone);
        assertThat(TestModels.encode(TestModels.tinyModel(7))).isEqualTo(alone);
    }

    @Test
    void aHitBeyondTheRaysEndIsNoHitAndTheBatchDoesNotMatter() {
        NeuralModel model = TestModels.tinyModel(2);
        RayBatch rays = raysFromOutside();
        HitBatch endless = trace(model, rays);
        RayBatch reversed = new RayBatch(RAYS);
        for (int index = RAYS - 1; index >= 0; index--) {
            Ray ray = rays.get(index, new Ray());
            ray.maxDistance = endless.distance[index] * (index % 2 == 0 ? 0.999f : 1.001f);
            reversed.add(ray);
        }
        HitBatch ended = trace(model, reversed);
        assertThat(IntStream.range(0, RAYS).filter(endless::isHit).count()).isGreaterThan(100);
        for (int index = 0; index < RAYS; index++) {
            assertThat(ended.distance[RAYS - 1 - index])
                    .isEqualTo(index % 2 == 0 ? HitBatch.MISS : endless.distance[index]);
        }
    }

    @Test
    void thePapersPresetHasThePapersShape() {
        Architecture shape = Trainer.architectureFor(TrainingSettings.of(Preset.PAPER), TestModels.ball());
        assertThat(List.of(shape.inputs(), shape.width(), shape.hiddenLayers(), shape.outputs()))
                .containsExactly(18 * 2 * 3, 128, 2, 8 + 2);
        assertThat(HashLevel.of(shape))
                .extracting(level -> level.cellsPerVoxel() * shape.voxels())
                .containsExactly(64, 128);
        assertThat(shape.hashBits()).isEqualTo(17);
    }

    private static RayBatch raysFromOutside() {
        Random random = new Random(1);
        RayBatch rays = new RayBatch(RAYS);
        while (!rays.isFull()) {
            Ray ray = BruteForce.randomRay(random, 1);
            ray.origin.fma(-4, ray.direction);
            rays.add(ray);
        }
        return rays;
    }

    private static HitBatch trace(NeuralModel model, RayBatch rays) {
        float[] thresholds = new float[RAYS];
        Arrays.fill(thresholds, RayModelTracer.MEDIAN_THRESHOLD);
        HitBatch hits = new HitBatch(RAYS);
        new RayModelTracer(model.geometry().architecture()).trace(model.geometry(), rays, thresholds, hits);
        return hits;
    }

    private static double median(List<double[]> rows, int column) {
        return rows.stream().mapToDouble(row -> row[column]).sorted().toArray()[rows.size() / 2];
    }
}
