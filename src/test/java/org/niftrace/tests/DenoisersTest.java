package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.Rendering;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.tests.quality.QualityScene;

/** Both denoisers, and the choice between them. */
class DenoisersTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeTheMesh() throws IOException {
        Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
    }

    @ParameterizedTest
    @EnumSource(names = {"BUILTIN", "OIDN"})
    @Slow
    void itHalvesTheErrorOfAGlassBallAndKeepsTheBrightness(Denoiser denoiser) {
        require(denoiser);
        try (Renderer renderer =
                Pictures.renderer(QualityScene.SOLID_GLASS.build(), Pictures.options(Geometry.EXACT))) {
            RenderSettings.Builder settings = Pictures.small(256).size(72, 48);
            Image converged = Pictures.render(renderer, settings.seed(1));
            Image noisy = Pictures.render(renderer, settings.seed(2).samples(8));
            Rendering denoised = renderer.render(settings.denoiser(denoiser).build());

            assertThat(denoised.denoiser()).contains(denoiser);
            assertThat(ImageComparison.of(converged, denoised.image()).psnr())
                    .isGreaterThan(ImageComparison.of(converged, noisy).psnr() + 3);
            assertThat(Pictures.mean(denoised.image())).isCloseTo(Pictures.mean(converged), withinPercentage(3));
        }
    }

    @Test
    void openImageDenoiseIsTakenWhereItIsInstalledUnlessAnotherIsNamed() {
        require(Denoiser.OIDN);
        String render = "render @/cube.obj --size 8x8 --spp 2 ";
        assertThat(denoiserOf(render + "--denoise -o @/out.pfm")).isEqualTo("oidn");
        assertThat(denoiserOf(render + "--denoise --samples 0-1 -o @/any.exr")).isEqualTo("none");
        assertThat(denoiserOf(render + "--denoiser builtin --samples 0-1 -o @/builtin.exr"))
                .isEqualTo("none");
        assertThat(denoiserOf("merge @/any.exr -o @/out.pfm")).isEqualTo("oidn");
        assertThat(denoiserOf("merge @/builtin.exr -o @/out.pfm")).isEqualTo("builtin");
        assertThat(denoiserOf("merge @/builtin.exr --denoiser oidn -o @/out.pfm"))
                .isEqualTo("oidn");
    }

    @ParameterizedTest
    @CsvSource({"empty, is not in", "cube.obj, does not work"})
    @Slow
    void aMissingOrBrokenLibraryIsRefusedFirstOrElseReplaced(String library, String reason) throws Exception {
        Files.createDirectory(folder.resolve("empty"));
        assertThat(renderWith(library, "--denoiser oidn").refusal()).contains(reason, "conda-forge openimagedenoise");
        assertThat(folder.resolve("out.pfm")).doesNotExist();

        assertThat(renderWith(library, "--denoise").succeeded().err())
                .contains("the built-in denoiser is used", reason);
        assertThat(Pictures.mean(Image.load(folder.resolve("out.pfm")))).isGreaterThan(0.05);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "render @/cube.obj --denoiser optix | must be builtin, oidn or auto",
                "render @/cube.obj --noise-threshold 2 | from 0 to under 1",
                "render @/cube.obj --noise-threshold NaN | from 0 to under 1",
                "render @/cube.obj --noise-threshold 0.1 --samples 0-3 | cannot have a noise threshold",
                "merge @/plain.exr --denoiser builtin | render the parts with --denoise"
            })
    void whatCannotWorkIsRefused(String command, String reason) {
        Niftrace.runIn(folder, "render @/cube.obj --size 8x8 --spp 1 --samples 0-0 -o @/plain.exr")
                .succeeded();

        assertThat(Niftrace.runIn(folder, command + " -o @/out.exr").refusal()).contains(reason);
    }

    private Niftrace renderWith(String library, String flags) throws IOException, InterruptedException {
        ProcessBuilder process = Niftrace.process(
                folder,
                List.of(),
                Niftrace.split(folder, "render @/cube.obj --size 8x8 --spp 2 -o @/out.pfm " + flags));
        process.environment().put("NIFTRACE_OIDN", folder.resolve(library).toString());
        return Niftrace.finish(folder, process);
    }

    private String denoiserOf(String command) {
        Niftrace.runIn(folder, command + " --report @/report.json").succeeded();
        return Assertions.contentOf(folder.resolve("report.json").toFile())
                .replaceFirst("(?s).*\"denoiser\" ?: \"(\\w+)\".*", "$1");
    }

    static void require(Denoiser denoiser) {
        try {
            denoiser.requireInstalled();
        } catch (BadInputException missing) {
            Requirements.require(false, String.valueOf(missing.getMessage()));
        }
    }
}
