package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Machine;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** OpenGL from the command line, and what is said where it or CUDA is missing. */
class DevicesTest {
    private static final List<String> WITHOUT_EGL = List.of(Niftrace.VECTORS, "-Dorg.lwjgl.egl.libname=missing");

    @TempDir
    Path folder;

    private Path mesh;

    @BeforeEach
    void writeMesh() throws IOException {
        mesh = Niftrace.writeObj(
                folder.resolve("ball.obj"), TestMeshes.sphere(12, 0.2f).build());
    }

    @Test
    void openGlGivesTheJavaRasterizersPicture() {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        String messages = Niftrace.run(render("gl")).succeeded().err();

        assertThat(messages.contains("note: OpenGL runs in software"))
                .isEqualTo(Machine.openGl().description().contains("llvmpipe"));
        assertLikeJava();
    }

    @Test
    @Slow
    void withoutEglAHiddenWindowServes() throws IOException, InterruptedException {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        Requirements.requireCommand("xvfb-run");
        ProcessBuilder process = Niftrace.process(folder, WITHOUT_EGL, render("gl"));
        process.command().addAll(0, List.of("xvfb-run", "--auto-servernum"));
        Niftrace.finish(folder, process).succeeded();
        assertLikeJava();
    }

    /** Software from EGL is first left for a window, which may have hardware. */
    @Test
    @Slow
    void aDisplayThatCannotBeOpenedLeavesEgl() throws IOException, InterruptedException {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        ProcessBuilder process = Niftrace.process(folder, List.of(Niftrace.VECTORS), render("gl"));
        process.environment().put("DISPLAY", "");

        Niftrace.finish(folder, process).succeeded();

        assertLikeJava();
    }

    @Test
    @Slow
    void withoutAnyOpenGlThereIsOneClearLine() throws IOException, InterruptedException {
        ProcessBuilder process = Niftrace.process(folder, WITHOUT_EGL, render("gl"));
        process.environment().keySet().removeAll(List.of("DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR"));
        assertThat(Niftrace.finish(folder, process).refusal().lines().filter(line -> !line.contains("incubator")))
                .singleElement()
                .asString()
                .contains("OpenGL is not usable", "use the java rasterizer");
    }

    @Test
    void withoutAGpuCudaIsRefusedInALineAndAutoSaysNothing() {
        Path output = folder.resolve("out.png");
        assertThat(Niftrace.run("render", mesh, "-o", output, "--backend", "cuda")
                        .refusal())
                .contains("CUDA")
                .hasLineCount(1);
        assertThat(Niftrace.run("render", mesh, "-o", output, "--size", "8x8")
                        .succeeded()
                        .err())
                .doesNotContain("CUDA", "warning");
        assertThat(Niftrace.run("info").out()).containsPattern("CUDA +none: ");
    }

    @Test
    @Slow
    void withoutAGpuTheDoctorTriesTheCpuAndAsksForNoDriver() throws IOException {
        Path report = folder.resolve("doctor.json");

        String printed = Niftrace.run("doctor", "--report", report).succeeded().out();

        assertThat(printed)
                .containsPattern("Java +" + Runtime.version().feature())
                .containsPattern("Vectors +\\d+ bits")
                .containsPattern("CUDA +none: ")
                .containsPattern("\\nCPU +ok +\\d+\\.\\d+ +\\d\\.\\d\\d % from exact")
                .contains("\nDriver ", "\nCard ", "\ncuDNN ", "\nOpenGL ", "\nDenoiser ")
                .doesNotContain("FAILED", "CUDA, ", "version 525");
        assertThat(Files.readString(report)).contains("\"components\"", "\"raysPerSecond\"");
    }

    private void assertLikeJava() {
        Niftrace.run(render("java")).succeeded();
        assertThat(Pictures.flip(Image.load(folder.resolve("java.pfm")), Image.load(folder.resolve("gl.pfm"))))
                .isLessThan(0.003);
    }

    private Object[] render(String primary) {
        return new Object[] {
            "render", mesh, "-o", folder.resolve(primary + ".pfm"), "--size", "48x40", "--spp", 11, "--primary", primary
        };
    }
}
