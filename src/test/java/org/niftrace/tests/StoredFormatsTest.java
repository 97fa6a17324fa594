package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.SharedData;
import org.niftrace.formats.internal.image.ExrContent;
import org.niftrace.visibility.internal.network.NetworkFile;

/**
 * Opens a committed file of each format. They stand for what users have stored, so they are never made again: a new
 * version of a format gets a new file beside the old one.
 */
class StoredFormatsTest {
    private static final String RENDER = "render @/scene.json --size 8x8 --spp 2 -o @/out.pfm";
    private static final String TRAIN =
            "pvs train -o @/out.npv --checkpoint @/training --froxels 16 --interleave 2 --scenes 1 --viewpoints 2 --steps 1";

    @TempDir
    Path folder;

    @BeforeEach
    void copyFiles() throws IOException {
        copy("version-1");
    }

    private void copy(String version) throws IOException {
        Path stored = SharedData.projectRoot().resolve("src/test/formats").resolve(version);
        try (Stream<Path> files = Files.walk(stored)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(
                        file, folder.resolve(stored.relativize(file).toString()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                RENDER,
                RENDER + " --pvs @/sets.pvs",
                RENDER + " --culling neural",
                RENDER + " --checkpoint @/render.checkpoint",
                "merge @/part-0.exr @/part-1.exr -o @/out.pfm"
            })
    void storedFilesStillGiveTheirPicture(String command) {
        run(command).succeeded();

        assertThat(Pictures.flip(Image.load(folder.resolve("picture.pfm")), Image.load(folder.resolve("out.pfm"))))
                .isLessThan(0.02);
    }

    /** All of a folder's files hold the same two samples of version 1's scene. */
    @ParameterizedTest
    @ValueSource(strings = {"version-1-features", "version-2-film"})
    void storedFilmsWithLayersAndGuidesStillResumeAndMerge(String version) throws IOException {
        copy(version);
        run(RENDER.replace(".pfm", ".exr") + " --aov albedo,depth --checkpoint @/layers.checkpoint")
                .succeeded();
        run(RENDER + " --denoiser builtin --checkpoint @/denoised.checkpoint").succeeded();
        run("merge @/part-1.exr @/part-0.exr --denoiser builtin -o @/merged.exr")
                .succeeded();

        Map<String, float[]> stored = channelsOf("picture.exr");
        stored.forEach(
                (name, plane) -> assertThat(channelsOf("out.exr").get(name)).isEqualTo(plane));
        for (String layer : List.of("albedo.R", "depth.Z")) {
            assertThat(channelsOf("merged.exr").get(layer)).containsExactly(stored.get(layer), within(1e-5f));
        }
        Image noisy = Image.load(folder.resolve("picture.exr"));
        Image denoised = Image.load(folder.resolve("out.pfm"));
        assertThat(Image.load(folder.resolve("merged.exr")).toArray())
                .containsExactly(denoised.toArray(), within(1e-3f));
        assertThat(Pictures.flip(noisy, denoised)).isGreaterThan(0.001);
        assertThat(Pictures.mean(denoised)).isCloseTo(Pictures.mean(noisy), withinPercentage(3));
    }

    @Test
    void aStoredAdaptiveFilmStillGivesItsPicture() throws IOException {
        copy("version-2-film");
        run(RENDER.replace("--spp 2", "--spp 64") + " --noise-threshold 0.1 --checkpoint @/adaptive.checkpoint")
                .succeeded();

        assertThat(folder.resolve("out.pfm")).hasSameBinaryContentAs(folder.resolve("adaptive.pfm"));
    }

    @Test
    void aStoredTrainingSceneStillResumes() throws IOException {
        byte[] stored = Files.readAllBytes(folder.resolve("training/scene-0.npt"));

        run(TRAIN).succeeded();

        assertThat(folder.resolve("training/scene-0.npt")).hasBinaryContent(stored);
    }

    /** A trained optimizer has megabytes, so this one holds a pattern and is compressed. */
    @Test
    void aStoredOptimizerStillResumes() throws IOException {
        try (InputStream stored =
                new GZIPInputStream(Files.newInputStream(folder.resolve("training/optimizer.npt.gz")))) {
            Files.copy(stored, folder.resolve("training/optimizer.npt"));
        }

        run(TRAIN).succeeded();

        float[] parameters = NetworkFile.read(folder.resolve("out.npv")).parameters();
        assertThat(IntStream.range(0, parameters.length)
                        .filter(place -> parameters[place] != place % 7 / 8f)
                        .count())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "ball.nif, 8, " + RENDER,
        "ball.nifmesh, 8, " + RENDER,
        "splats.nsv, 11, " + RENDER + " --culling neural",
        "sets.pvs, 11, info @/sets.pvs",
        "render.checkpoint, 11, " + RENDER + " --checkpoint @/render.checkpoint",
        "training/scene-0.npt, 11, pvs train -o @/out.npv --checkpoint @/training --scenes 1"
    })
    void aNewerVersionIsRefusedAsSuch(String name, int versionByte, String command) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(name));
        bytes[versionByte] = Byte.MAX_VALUE;
        Files.write(folder.resolve(name), bytes);

        assertThat(run(command).err())
                .contains(Path.of(name).getFileName().toString())
                .containsPattern("newer|update niftrace");
    }

    @Test
    void aNewerPartIsRefusedAsSuch() throws IOException {
        Path part = folder.resolve("part-1.exr");
        String bytes = Files.readString(part, StandardCharsets.ISO_8859_1);
        Files.writeString(
                part, bytes.replaceFirst("(niftrace.version\0string\0.{4})1", "$13"), StandardCharsets.ISO_8859_1);

        assertThat(run("merge @/part-0.exr @/part-1.exr -o @/out.pfm").err()).contains("part-1.exr", "newer");
    }

    private Map<String, float[]> channelsOf(String name) {
        return ExrContent.read(folder.resolve(name)).orElseThrow().channels();
    }

    private Niftrace run(String command) {
        return Niftrace.runIn(folder, command);
    }

    @Test
    void aStoredAnimationStillPlays() throws IOException {
        copy("version-1-rig");

        run(RENDER.replace("8x8", "16x16") + " --frames 4-4").succeeded();

        assertThat(Pictures.flip(Image.load(folder.resolve("picture.pfm")), Image.load(folder.resolve("out.pfm"))))
                .isLessThan(0.02);
    }
}
