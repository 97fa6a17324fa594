package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Intersector;
import org.niftrace.api.Machine;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.cuda.internal.CudaDriver;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn;
import org.niftrace.formats.internal.npy.Npy;

@OnGpu
@Slow
class CudaCommandsTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeMesh() throws IOException {
        Niftrace.writeObj(folder.resolve("ball.obj"), TestMeshes.sphere(12, 0).build());
    }

    @ParameterizedTest
    @CsvSource({"cuda, cpu", "cpu, cuda"})
    void aModelFromOneBackEndWorksOnTheOther(String trainer, String tracer) throws IOException {
        Path model = folder.resolve("ball.nif");
        Niftrace.runIn(
                        folder,
                        "train @/ball.obj -o @/ball.nif --backend " + trainer
                                + " --voxels 4 --hash-bits 9 --steps 150 --batch 512")
                .succeeded();
        Path rays = folder.resolve("rays.npy");
        Path hits = folder.resolve("hits.npy");
        Path report = folder.resolve("report.json");
        Npy.write(rays, new float[] {0.1f, 0.1f, 3, 0, 0, -1, 0.95f, 0.95f, 3, 0, 0, -1}, Intersector.RAY_SIZE);
        Niftrace.run("trace", model, "--rays", rays, "-o", hits, "--backend", tracer, "--report", report)
                .succeeded();
        float[] answers = Npy.read(hits, Intersector.HIT_SIZE);
        assertThat(answers[0]).isCloseTo(2, within(0.1f));
        assertThat(answers[Intersector.HIT_SIZE]).isInfinite();
        assertThat(Files.readString(report)).contains('"' + tracer + '"');
    }

    @Test
    void neuralCullingTrainsAndPredictsWithCudnn() {
        Niftrace.runIn(
                        folder,
                        "pvs train -o @/tiny.npv --froxels 16 --interleave 2 --scenes 1 --viewpoints 2 --steps 1 --backend cuda")
                .succeeded();
        long trained = StandIn.Knob.CONVOLUTIONS.get();

        Niftrace run = Niftrace.runIn(
                folder, "render @/ball.obj -o @/ball.png --size 8x8 --spp 1 --pvs-network @/tiny.npv --backend cuda");

        assertThat(run.succeeded().err()).doesNotContain("cuDNN");
        assertThat(trained).isGreaterThan(100);
        assertThat(StandIn.Knob.CONVOLUTIONS.get()).isGreaterThan(trained + 10);
    }

    @Test
    void withoutCudnnTheCpuConvolves() throws IOException, InterruptedException {
        assumeNoCudnn();
        ProcessBuilder process = onStandIn("--backend", "cuda");
        process.command().add("--culling=neural");

        assertThat(Niftrace.finish(folder, process).succeeded().err())
                .containsOnlyOnce("convolving on the CPU, because cuDNN is not installed; install all of cuDNN 9 or 8");
    }

    @ParameterizedTest
    @CsvSource({"8, 0, ''", "9, 0, ''", "8 9, 9, ''", "8, 8, cuDNN 8", "9, 9, cuDNN 9"})
    void eitherCudnnServesAndAnIncompleteOneIsNamed(String installed, String incomplete, String named)
            throws IOException, InterruptedException {
        assumeNoCudnn();
        ProcessBuilder process = onStandIn("--backend", "cuda");
        process.command().add("--culling=neural");
        for (String major : installed.split(" ", -1)) {
            process.environment()
                    .merge("LD_LIBRARY_PATH", ":" + StandIn.FOLDER.resolve("cudnn" + major), String::concat);
        }
        process.environment().put("STAND_IN_INCOMPLETE_CUDNN", incomplete);

        String messages = Niftrace.finish(folder, process).succeeded().err();

        if (named.isEmpty()) {
            assertThat(messages).doesNotContain("cuDNN");
        } else {
            assertThat(messages)
                    .containsOnlyOnce("convolving on the CPU, because " + named
                            + " does not work (Could not load library libcudnn_cnn_train)");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "STAND_IN_INTEROP, 0, 'note: rasterizing in Java, because OpenGL runs in software'",
        "STAND_IN_BROKEN_SURFACES, 1, 'warning: rasterizing in Java, because the GPU failed its check: its picture from OpenGL'"
    })
    void openGlThatDoesNotSuitTheGpuIsLeftWithALine(String knob, String value, String line)
            throws IOException, InterruptedException {
        Requirements.require(Machine.openGl().usable(), "OpenGL is not usable");
        ProcessBuilder process = onStandIn("--geometry", "exact");
        process.environment().put(knob, value);
        process.environment().put("LIBGL_ALWAYS_SOFTWARE", "1");

        assertThat(Niftrace.finish(folder, process).succeeded().err())
                .containsOnlyOnce(line)
                .doesNotContain("using the CPU");
    }

    @Test
    void aGpuThatWasAskedForAndComputesWronglyIsWarnedOf() throws IOException, InterruptedException {
        ProcessBuilder process = onStandIn("--backend", "cuda");
        process.environment().put("STAND_IN_BROKEN_TENSOR_CORES", "1");

        assertThat(Niftrace.finish(folder, process).succeeded().err())
                .contains("the results may be wrong, because the GPU failed its check");
    }

    @Test
    void infoShowsTheGpu() {
        assertThat(Niftrace.run("info").succeeded().out()).contains("cpu, cuda", "compute capability");
    }

    @Test
    void autoLeavesAGpuThatComputesWrongly() throws IOException, InterruptedException {
        ProcessBuilder process = onStandIn("--geometry", "exact");
        process.environment().put("STAND_IN_BROKEN_TENSOR_CORES", "1");
        assertThat(Niftrace.finish(folder, process).succeeded().err())
                .contains("using the CPU, because the GPU failed its check");
    }

    @Test
    void aBuildWithoutKernelsSaysSo() throws IOException, URISyntaxException, InterruptedException {
        ProcessBuilder process = onStandIn("--backend", "cuda");
        int place = process.command().indexOf("-cp") + 1;
        Path holder = Path.of(CudaDriver.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<String> entries = new ArrayList<>();
        for (String entry : process.command().get(place).split(File.pathSeparator, -1)) {
            entries.add(holder.equals(Path.of(entry)) ? withoutKernels(Path.of(entry)) : entry);
        }
        process.command().set(place, String.join(File.pathSeparator, entries));
        assertThat(Niftrace.finish(folder, process).refusal().lines().filter(line -> line.startsWith("niftrace")))
                .singleElement()
                .asString()
                .contains("no CUDA kernels", "nvcc");
    }

    private static void assumeNoCudnn() {
        assumeFalse(
                Stream.of(8, 9)
                        .anyMatch(major -> Files.exists(Path.of("/usr/lib/x86_64-linux-gnu/libcudnn.so." + major))),
                "cuDNN is installed");
    }

    private ProcessBuilder onStandIn(String option, String value) {
        StandIn.require();
        ProcessBuilder process = Niftrace.process(
                folder,
                List.of(Niftrace.VECTORS),
                Niftrace.split(folder, "render @/ball.obj -o @/out.png --size 8x8 --spp 1 " + option + " " + value));
        process.environment().put("LD_LIBRARY_PATH", StandIn.FOLDER.toString());
        return process;
    }

    private String withoutKernels(Path classes) throws IOException {
        Path copy = folder.resolve("classes");
        try (FileSystem jar = Files.isDirectory(classes) ? null : FileSystems.newFileSystem(classes)) {
            Path root = jar == null ? classes : jar.getPath("/");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.filter(file -> !file.toString().matches(".*[.](ptx|cubin)"))
                        .toList()) {
                    Files.copy(file, copy.resolve(root.relativize(file).toString()));
                }
            }
        }
        return copy.toString();
    }
}
