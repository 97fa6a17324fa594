package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Renderer;
import org.niftrace.api.Scenes;
import org.niftrace.api.UnfinishedRenderException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** Commands with little heap, or without a folder that they count on. */
class ScarceResourcesTest {
    private static final Pattern ADVICE = Pattern.compile("JAVA_OPTS=(-Xmx\\d+m)");

    @TempDir
    Path folder;

    private Path cube;

    @BeforeEach
    void writeMesh() throws IOException {
        cube = Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
    }

    @Test
    @Slow
    void tooSmallAHeapShowsBeforeSamplingAndTheAdviceIsEnough() throws IOException, InterruptedException {
        Object[] options = {"--size", "2560x2048", "--bounces", 0, "--tonemap", "aces"};

        Niftrace refused = render("-Xmx32m", cube, options);

        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).doesNotContain("Rendering");
        Matcher advice = ADVICE.matcher(refused.err());
        assertThat(advice.find()).isTrue();
        render(advice.group(1), cube, options).succeeded();
    }

    @Test
    @Slow
    void aFullHdPictureIsDenoisedInHalfAGigabyte() throws IOException, InterruptedException {
        render("-Xmx512m", cube, "--size", "1920x1080", "--denoiser", "builtin").succeeded();
    }

    @Test
    @Slow
    void aMillionInstancesRenderIn768Megabytes() throws IOException, InterruptedException {
        Path scene = Files.writeString(
                folder.resolve("scene.json"),
                IntStream.range(0, 1_000_000)
                        .mapToObj(place -> "{\"asset\": \"a\", \"translate\": [" + place % 1000 * 3 + ", 0, "
                                + place / 1000 * 3 + "]}")
                        .collect(Collectors.joining(
                                ",\n",
                                "{\"version\": 1, \"environment\": {\"color\": 1}, \"assets\": {\"a\": {\"file\": \"cube.obj\"}}, \"instances\": [",
                                "]}")));

        render("-Xmx768m", scene, "--size", "1280x720").succeeded();
    }

    @Test
    void theSamplesOutliveAFailedDenoiser() {
        ProgressListener failing = new ProgressListener() {
            @Override
            public void progress(String task, long done, long total) {
                if (task.equals("Denoising")) {
                    throw new OutOfMemoryError();
                }
            }
        };
        try (Renderer renderer = Renderer.create(Scenes.load(cube))) {
            float[] noisy = Pictures.render(renderer, Pictures.small(2)).toArray();

            assertThatThrownBy(() -> renderer.render(
                            Pictures.small(2).denoiser(Denoiser.BUILTIN).build(), failing))
                    .isInstanceOfSatisfying(
                            UnfinishedRenderException.class,
                            failure -> assertThat(failure.rendering().image().toArray())
                                    .isEqualTo(noisy));
        }
    }

    @Test
    void theSamplesOutliveAFailedSave() throws IOException {
        Assumptions.assumeTrue(Files.exists(Path.of("/dev/full")), "there is no device that is always full");
        Path full = Files.createSymbolicLink(folder.resolve("full.png"), Path.of("/dev/full"));
        Path whole = folder.resolve("whole.exr");
        Niftrace.run("render", cube, "-o", whole, "--size", "16x16", "--spp", 2).succeeded();

        Niftrace run = Niftrace.run("render", cube, "-o", full, "--size", "16x16", "--spp", 2);

        assertThat(run.status()).isEqualTo(1);
        String rescued = run.err().replaceAll("(?s).*its samples are in (.*?\\.exr).*", "$1");
        assertThat(Path.of(rescued)).hasSameBinaryContentAs(whole);
    }

    @Test
    @Slow
    void withoutATemporaryFolderNativeLibrariesGoToTheCacheOrAreAClearError() throws IOException, InterruptedException {
        String noTemporary = "-Djava.io.tmpdir=" + cube;
        Files.writeString(folder.resolve("cache"), "a file in its place");

        Niftrace refused = render(noTemporary, cube, "--size", "8x8");
        Files.delete(folder.resolve("cache"));
        render(noTemporary, cube, "--size", "8x8").succeeded();

        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("cannot unpack the native libraries").doesNotContain("Rendering");
        assertThat(folder).isDirectoryNotContaining("glob:**/.lwjgl*");
        assertThat(folder.resolve("cache")).isDirectoryRecursivelyContaining("glob:**lwjgl_stb*");
    }

    private Niftrace render(String javaFlag, Path input, Object... options) throws IOException, InterruptedException {
        Stream<Object> usual = Stream.of("render", input, "-o", folder.resolve("out.png"), "--spp", 1);
        ProcessBuilder process = Niftrace.process(
                folder,
                List.of(Niftrace.VECTORS, javaFlag),
                Stream.concat(usual, Stream.of(options)).toArray());
        return Niftrace.finish(folder, process.directory(folder.toFile()));
    }
}
