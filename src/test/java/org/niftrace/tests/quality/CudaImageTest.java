package org.niftrace.tests.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** The back ends share their random numbers, so pictures of every feature must agree path by path. */
@OnGpu
@Slow
class CudaImageTest {

    private static final RenderSettings SETTINGS =
            RenderSettings.builder().size(67, 45).samples(1).build();
    private static final TrainingSettings BRIEF = TrainingSettings.builder(Preset.DEFAULT)
            .voxels(8)
            .hashBits(12)
            .steps(100)
            .batch(1024)
            .build();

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
        RenderSettings settings = SETTINGS.toBuilder().denoise(true).build();
        List<Image> images = new ArrayList<>();
        for (Backend backend : List.of(Backend.CPU, Backend.CUDA)) {
            RendererOptions.Builder options =
                    RendererOptions.builder().backend(backend).primary(Primary.JAVA);
            try (Renderer renderer = Renderer.create(QualityScene.PLASTIC.build(), options.build())) {
                images.add(renderer.render(settings).image());
            }
        }
        assertThat(ImageComparison.of(images.get(0), images.get(1)).flip()).isLessThan(0.003);
    }

    private static void assertAlike(
            QualityScene scene, Geometry geometry, Primary primary, double maxDifferentFraction) {
        float[] onCpu = render(scene, geometry, primary, Backend.CPU).toArray();
        float[] onGpu = render(scene, geometry, primary, Backend.CUDA).toArray();
        long different = IntStream.range(0, onCpu.length)
                .filter(place -> !(Math.abs(onGpu[place] - onCpu[place]) <= 0.02 * onCpu[place] + 1e-4))
                .count();
        assertThat((double) different / onCpu.length).isLessThan(maxDifferentFraction);
        assertThat(sum(onGpu)).isCloseTo(sum(onCpu), withinPercentage(0.5));
    }

    private static double sum(float[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(place -> values[place])
                .sum();
    }

    private static Image render(QualityScene scene, Geometry geometry, Primary primary, Backend backend) {
        RendererOptions.Builder options =
                RendererOptions.builder().geometry(geometry).neuralThreshold(0);
        options.training(BRIEF).cache(cache).backend(backend).primary(primary);
        try (Renderer renderer = Renderer.create(scene.build(), options.build())) {
            assertThat(renderer.backend()).isEqualTo(backend);
            return renderer.render(SETTINGS).image();
        }
    }
}
