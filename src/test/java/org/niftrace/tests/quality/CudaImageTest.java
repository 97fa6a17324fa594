package org.niftrace.tests.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.ImageGuard;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.testing.SharedData;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** The back ends share their random numbers, so even noisy pictures of every feature must agree. */
@OnGpu
class CudaImageTest {
    private static final Path FAILURES = SharedData.projectRoot().resolve("src/test/target/image-failures");
    private static final RenderSettings SETTINGS =
            RenderSettings.builder().size(33, 22).samples(7).build();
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
        assertAlike(scene, Geometry.EXACT, 0.001);
    }

    @ParameterizedTest
    @EnumSource
    void neuralMatchesTheCpu(QualityScene scene) {
        assertAlike(scene, Geometry.NEURAL, 0.003);
    }

    private static void assertAlike(QualityScene scene, Geometry geometry, double flipLimit) {
        Image onCpu = render(scene, geometry, Backend.CPU);
        Image onGpu = render(scene, geometry, Backend.CUDA);
        System.out.println(
                scene + " " + geometry + " " + ImageComparison.of(onCpu, onGpu).flip());
        ImageGuard.of(FAILURES, FAILURES).assertFlipAtMost(scene.label() + "-cuda", onCpu, onGpu, flipLimit);
    }

    private static Image render(QualityScene scene, Geometry geometry, Backend backend) {
        RendererOptions.Builder options =
                RendererOptions.builder().geometry(geometry).neuralThreshold(0);
        options.training(BRIEF).cache(cache).backend(backend).primary(Primary.JAVA);
        try (Renderer renderer = Renderer.create(scene.build(), options.build())) {
            assertThat(renderer.backend()).isEqualTo(backend);
            return renderer.render(SETTINGS).image();
        }
    }
}
