package org.niftrace.visibility.internal.splats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.SplatEvaluator;
import org.niftrace.visibility.internal.autodiff.Filter;
import org.niftrace.visibility.internal.autodiff.GradientCheck;
import org.niftrace.visibility.internal.autodiff.Tensor;

@Slow
class SplatNetworkTest {
    private static final Splats SPHERE = TestSplats.sphere(1500);
    private static final Gaussians GAUSSIANS = new Gaussians(SPHERE);
    private static final SplatNetwork NETWORK = train(new SplatNetworkTrainer.Budget(24, 250), 2);

    @ParameterizedTest
    @CsvSource({"1, 60, 5", "1, 10, 40", "100, 40, 900", "0.01, 60, 0.1", "1, 20, 25"})
    void itDropsWhatIsHiddenAtAnyScaleAndFieldOfView(double scale, double fov, double distance) {
        SplatEvaluator.Result result = evaluate(scale, fov, distance);

        assertThat(result.noncontributingCulled())
                .isGreaterThan((long) (0.7 * result.noncontributing()))
                .isGreaterThan(SPHERE.count() / 3);
        assertThat(-10 * Math.log10(result.squaredError())).isGreaterThan(45);
    }

    @Test
    void aCameraAmongTheSplatsKeepsThemAll() {
        assertThat(evaluate(1, 60, 0.8).culled()).isZero();
    }

    @Test
    void gradientsMatchFiniteDifferences() {
        EmbeddingInputs attributes = new EmbeddingInputs(new Gaussians(TestSplats.cloud(40, 0, 0.1)));
        List<Filter> filters = SplatLayers.FILTERS.all();

        GradientCheck.assertMatchesFiniteDifferences(SplatLayers.FILTERS, filters, tape -> {
            Tensor described = Tensor.input(24, EmbeddingInputs.SIZE);
            Tensor inputs = Tensor.output(24, SplatLayers.INPUTS);
            System.arraycopy(attributes.values, 0, described.values, 0, described.values.length);
            System.arraycopy(attributes.values, 5, inputs.values, 0, inputs.values.length);
            return SplatLayers.evaluate(tape, SplatLayers.embed(tape, described), inputs);
        });
    }

    @Test
    void trainingDoesNotDependOnTheThreads() {
        SplatNetworkTrainer.Budget brief = new SplatNetworkTrainer.Budget(1, 3);

        assertThat(train(brief, 1).parameters()).isEqualTo(train(brief, 3).parameters());
    }

    @Test
    void itsFileIsSmallAndNoticesDamage(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("sphere.nsv");
        NETWORK.write(file);

        assertThat(SplatNetwork.read(file).parameters()).isEqualTo(NETWORK.parameters());
        assertThat(Files.size(file)).isLessThan(20_000);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 9000));
        assertRefused(() -> SplatNetwork.read(file), "cut off");
    }

    private static SplatEvaluator.Result evaluate(double scale, double fov, double distance) {
        Matrix4d transform = new Matrix4d().rotateXYZ(1, 2, 3).scale(scale);
        Scene scene = Scene.builder()
                .add(Instance.of(SceneObject.of("sphere", SPHERE), transform))
                .build();
        View view =
                new View(Camera.perspective(new Vector3d(0.6, 0, 0.8).mul(distance), new Vector3d(), fov), 200, 200);
        return new SplatEvaluator(Map.of(SPHERE, NETWORK.cull(GAUSSIANS)), false)
                .evaluate(new World(scene, view.eye()), view);
    }

    private static SplatNetwork train(SplatNetworkTrainer.Budget budget, int threads) {
        try (Workers workers = new Workers(threads)) {
            return SplatNetworkTrainer.train(
                    new Gaussians(TestSplats.sphere(1500)), "sphere", budget, workers, ProgressListener.NONE);
        }
    }
}
