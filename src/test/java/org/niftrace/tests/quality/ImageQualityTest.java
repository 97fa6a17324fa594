package org.niftrace.tests.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Geometry;
import org.niftrace.api.ImageGuard;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

/** Guards exact pictures against stored references, and neural pictures against exact ones. */
@Slow
class ImageQualityTest {
    private static final Path MODULE = SharedData.projectRoot().resolve("src/test");
    private static final ImageGuard GUARD =
            ImageGuard.of(MODULE.resolve("references"), MODULE.resolve("target/image-failures"));

    private static final RenderSettings ONE_RUN =
            RenderSettings.builder().size(48, 32).samples(16).build();
    private static final RenderSettings CONVERGED =
            RenderSettings.builder().size(96, 64).samples(128).build();

    @TempDir
    static Path cache;

    @ParameterizedTest
    @EnumSource
    void exactMatchesItsReference(QualityScene scene) {
        try (Renderer exact = renderer(scene.build(), Geometry.EXACT)) {
            GUARD.assertMatchesReference(scene.label(), exact, ONE_RUN);
        }
    }

    @ParameterizedTest
    @EnumSource
    void neuralLooksLikeExact(QualityScene scene) {
        try (Renderer exact = renderer(scene.build(), Geometry.EXACT);
                Renderer neural = renderer(scene.build(), Geometry.NEURAL)) {
            assertThat(neural.neuralObjects()).isEqualTo(1);
            GUARD.assertFlipAtMost(
                    scene.label() + "-neural",
                    exact.render(CONVERGED).image(),
                    neural.render(CONVERGED).image(),
                    scene.flipLimit);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1000, 2000, -77})
    void otherNoisePasses(long seed) {
        try (Renderer exact = renderer(QualityScene.METAL.build(), Geometry.EXACT)) {
            GUARD.refreshing(false)
                    .assertMatchesReference(
                            "metal", exact, ONE_RUN.toBuilder().seed(seed).build());
        }
    }

    @ParameterizedTest
    @CsvSource({"MATTE, 1.03", "MATTE, 0.97", "HALF_GLASS, 1.03", "FOLIAGE, 0.97"})
    void aPlantedBiasOfThreePercentFailsAndLeavesItsPictures(QualityScene scene, float bias, @TempDir Path failures) {
        Scene honest = scene.build();
        Scene biased = honest.toBuilder()
                .environment(Environment.of(honest.environment().image(), bias))
                .build();
        ImageGuard guard = ImageGuard.of(MODULE.resolve("references"), failures).refreshing(false);
        try (Renderer exact = renderer(biased, Geometry.EXACT)) {
            assertThatThrownBy(() -> guard.assertMatchesReference(scene.label(), exact, ONE_RUN))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining("noise explains only");
        }
        assertThat(failures.toFile().list())
                .containsExactlyInAnyOrder(
                        scene.label() + "-image.png", scene.label() + "-reference.png", scene.label() + "-error.png");
    }

    @ParameterizedTest
    @EnumSource(names = {"MATTE", "COLOR_TEXTURE", "ALPHA_MASK"})
    void aBarelyTrainedModelFails(QualityScene scene, @TempDir Path failures) {
        RendererOptions.Builder options = RendererOptions.builder()
                .neuralThreshold(0)
                .cache(null)
                .training(builder().steps(12).build());
        try (Renderer exact = renderer(scene.build(), Geometry.EXACT);
                Renderer neural = Renderer.create(scene.build(), options.build())) {
            assertThatThrownBy(() -> ImageGuard.of(failures, failures)
                            .assertFlipAtMost(
                                    "barely",
                                    exact.render(CONVERGED).image(),
                                    neural.render(CONVERGED).image(),
                                    scene.flipLimit))
                    .hasMessageContaining("above the limit");
        }
    }

    @Test
    void aMissingReferenceAndATooHighFlipFail(@TempDir Path folder) {
        ImageGuard guard = ImageGuard.of(folder, folder).refreshing(false);
        try (Renderer exact = renderer(QualityScene.MATTE.build(), Geometry.EXACT)) {
            assertThatThrownBy(() -> guard.assertMatchesReference("new", exact, ONE_RUN))
                    .hasMessageContaining("-Dniftrace.refreshReferences=true");
            Image direct = exact.render(ONE_RUN.toBuilder().bounces(1).build()).image();
            assertThatThrownBy(() ->
                            guard.assertFlipAtMost("dark", exact.render(ONE_RUN).image(), direct, 0.05))
                    .hasMessageContaining("above the limit of 0.05");
        }
    }

    private static Renderer renderer(Scene scene, Geometry geometry) {
        TrainingSettings brief = builder().build();
        return Renderer.create(
                scene,
                RendererOptions.builder()
                        .geometry(geometry)
                        .neuralThreshold(0)
                        .training(brief)
                        .cache(cache)
                        .build());
    }

    private static TrainingSettings.Builder builder() {
        return TrainingSettings.builder(Preset.DEFAULT)
                .voxels(16)
                .hashBits(15)
                .steps(700)
                .batch(2048);
    }
}
