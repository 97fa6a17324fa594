package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.tests.quality.QualityScene;

/** The back ends share their random numbers, so pictures of every feature must agree path by path. */
@OnGpu
@Slow
class CudaImageTest {

    private static final RenderSettings SETTINGS =
            RenderSettings.builder().size(67, 45).samples(1).build();
    private static final TrainingSettings BRIEF = Pictures.training(8, 12, 100, 1024);

    @TempDir
    static Path cache;

    @ParameterizedTest
    @EnumSource
    void exactMatchesTheCpu(QualityScene scene) {
        assertAlike(scene, Geometry.EXACT, Primary.JAVA, 0.001);
    }

    @ParameterizedTest
    @EnumSource
    void neuralMatchesTheCpu(QualityScene scene) {
        // Half precision flips some close decisions, and those paths diverge. A path through glass makes many.
        assertAlike(scene, Geometry.NEURAL, Primary.JAVA, scene == QualityScene.SOLID_GLASS ? 0.035 : 0.015);
    }

    @ParameterizedTest
    @EnumSource(names = {"COLOR_TEXTURE", "SUN_AND_ORTHOGRAPHIC_CAMERA", "THIN_LENS", "EQUIRECTANGULAR", "FISHEYE"})
    @Slow
    void tracedCameraRaysMatchTheCpu(QualityScene scene) {
        assertAlike(scene, Geometry.NEURAL, Primary.TRACED, 0.015);
    }

    @Test
    void theDenoiserGetsTheSameGuidesAndLight() {
        Scene scene = QualityScene.PLASTIC.build();
        RendererOptions.Builder options = RendererOptions.builder().primary(Primary.JAVA);
        RenderSettings.Builder settings = SETTINGS.toBuilder().denoiser(Denoiser.BUILTIN);
        Image onCpu = Pictures.render(scene, options.backend(Backend.CPU), settings);
        Image onGpu = Pictures.render(scene, options.backend(Backend.CUDA), settings);

        assertThat(Pictures.flip(onCpu, onGpu)).isLessThan(0.003);
    }

    @Test
    void everyKindOfLightMatchesTheCpu() {
        assertAlike(LitScenes.manyLights(), SETTINGS.toBuilder(), 0.002);
    }

    @Test
    void panesAndGlassInGlassMatchTheCpu() {
        assertAlike(LitScenes.glassware(), SETTINGS.toBuilder(), 0.003);
    }

    /** With enough samples for pilot paths, of which a part renders only the first. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void portalsAndPatchesMatchTheCpu(boolean sunlit) {
        assertAlike(
                LitScenes.roomWithHole(sunlit),
                SETTINGS.toBuilder().samples(128).sampleRange(0, 0),
                0.003);
    }

    private static void assertAlike(Scene.Builder scene, RenderSettings.Builder settings, double maxDifferentFraction) {
        RendererOptions.Builder options = Pictures.options(Geometry.EXACT).primary(Primary.JAVA);
        assertAlike(
                Pictures.render(scene.build(), options.backend(Backend.CPU), settings),
                Pictures.render(scene.build(), options.backend(Backend.CUDA), settings),
                maxDifferentFraction);
    }

    private static void assertAlike(
            QualityScene scene, Geometry geometry, Primary primary, double maxDifferentFraction) {
        assertAlike(
                render(scene, geometry, primary, Backend.CPU),
                render(scene, geometry, primary, Backend.CUDA),
                maxDifferentFraction);
    }

    private static void assertAlike(Image expected, Image found, double maxDifferentFraction) {
        float[] onCpu = expected.toArray();
        float[] onGpu = found.toArray();
        long different = IntStream.range(0, onCpu.length)
                .filter(place -> !(Math.abs(onGpu[place] - onCpu[place]) <= 0.02 * onCpu[place] + 1e-4))
                .count();
        assertThat((double) different / onCpu.length).isLessThan(maxDifferentFraction);
        assertThat(Pictures.mean(found)).isCloseTo(Pictures.mean(expected), withinPercentage(0.5));
    }

    private static Image render(QualityScene scene, Geometry geometry, Primary primary, Backend backend) {
        RendererOptions.Builder options = Pictures.options(geometry).neuralThreshold(0);
        options.training(BRIEF).cache(cache).backend(backend).primary(primary);
        try (Renderer renderer = Pictures.renderer(scene.build(), options)) {
            assertThat(renderer.backend()).isEqualTo(backend);
            return renderer.render(SETTINGS).image();
        }
    }
}
