package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.Slow;
import org.niftrace.tests.quality.QualityScene;

class FilmTest extends FilmContract {
    FilmTest() {
        super(Backend.CPU);
    }

    @ParameterizedTest
    @CsvSource({"MATTE, 1", "COLOR_TEXTURE, 4", "EMISSION_TEXTURE, 4"})
    @Slow
    void denoisingComesCloserToTheConvergedPictureAndKeepsItsBrightness(QualityScene scene, int samples) {
        try (Renderer renderer =
                Renderer.create(scene.build(), Pictures.options(Geometry.EXACT).build())) {
            RenderSettings.Builder settings = Pictures.small(256).size(144, 96);
            Image converged = renderer.render(settings.seed(1).build()).image();
            Image noisy =
                    renderer.render(settings.seed(2).samples(samples).build()).image();
            Image filtered = renderer.render(settings.denoise(true).build()).image();

            assertThat(Pictures.flip(converged, filtered)).isLessThan(0.8 * Pictures.flip(converged, noisy));
            assertThat(Pictures.mean(filtered)).isCloseTo(Pictures.mean(converged), withinPercentage(3));
        }
    }
}
