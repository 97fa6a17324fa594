package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;

/** Animations, parts, and renders that are stopped from outside. */
class LongRenderCommandsTest {
    private static final int ENDED_BY_TERM = 128 + 15;

    @TempDir
    Path folder;

    private Path mesh;

    @BeforeEach
    void writeTheMesh() throws IOException {
        mesh = Niftrace.writeObj(folder.resolve("cube.obj"), TestMeshes.cube());
    }

    @Test
    void aTurntableNumbersItsFramesAndComesRound() {
        render("-o", file("turn-###.pfm"), "--turntable", 4).succeeded();
        render("-o", file("third.pfm"), "--turntable", 8, "--frames", "4-4").succeeded();

        assertThat(folder.toFile().list())
                .containsOnly("cube.obj", "third.pfm", "turn-000.pfm", "turn-001.pfm", "turn-002.pfm", "turn-003.pfm");
        assertThat(flip("turn-002.pfm", "third.pfm")).isLessThan(0.001);
        assertThat(flip("turn-002.pfm", "turn-000.pfm")).isGreaterThan(0.05);
    }

    @Test
    void mergedPartsAreToneMappedAsTheWholeIsAndLinearFilesAreNot() {
        render("-o", file("a.exr"), "--samples", "0-0").succeeded();
        render("-o", file("b.exr"), "--samples", "1-3").succeeded();
        Niftrace.runIn(folder, "merge @/b.exr @/a.exr -o @/merged.png --tonemap aces --exposure 1")
                .succeeded();
        render("-o", file("whole.png"), "--tonemap", "aces", "--exposure", 1).succeeded();
        render("-o", file("plain.png")).succeeded();
        render("-o", file("plain.pfm")).succeeded();

        assertThat(flip("whole.png", "merged.png")).isLessThan(0.001);
        assertThat(flip("whole.png", "plain.png")).isGreaterThan(0.05);
        assertThat(render("-o", file("exposed.pfm"), "--exposure", 1)
                        .succeeded()
                        .err())
                .contains("warning");
        assertThat(file("exposed.pfm")).hasSameBinaryContentAs(file("plain.pfm"));
    }

    @Test
    void eachNumberedFrameHasItsOwnCheckpointHoweverManyAreAskedFor() {
        render("-o", file("##.pfm"), "--checkpoint", file("kept")).succeeded();
        render("-o", file("##.pfm"), "--checkpoint", file("kept"), "--frames", "6-6")
                .succeeded();
        assertThat(folder.toFile().list()).containsOnly("cube.obj", "00.pfm", "06.pfm", "kept.0000", "kept.0006");
    }

    @Test
    void aTextureIsNotOverwrittenByThePicture() throws IOException {
        Bitmap.of(1, 1, new int[] {-1}).savePng(file("cube.png"));
        byte[] texture = Files.readAllBytes(file("cube.png"));
        Files.writeString(file("cube.mtl"), "newmtl paint\nmap_Kd cube.png\n");
        Files.writeString(mesh, "mtllib cube.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");

        assertThat(render("-o", file("cube.png")).err()).contains("already uses the file");
        assertThat(file("cube.png")).hasBinaryContent(texture);
    }

    @Test
    @Slow
    void sigtermSavesThePictureSoFar() throws Exception {
        Process process = startUntilItKeepsACheckpoint("out.png", 1 << 20);
        process.toHandle().destroy();

        assertThat(process.waitFor()).isEqualTo(ENDED_BY_TERM);
        assertThat(Pictures.mean(Image.load(file("out.png")))).isGreaterThan(0.05);
        assertThat(file("report.json")).content().containsPattern("\"complete\" ?: false");
    }

    @Test
    @Slow
    void afterAHardKillTheCheckpointLeadsToTheUnbrokenPicture() throws Exception {
        startUntilItKeepsACheckpoint("resumed.pfm", 256).destroyForcibly().waitFor();
        assertThat(file("resumed.pfm")).doesNotExist();

        Niftrace.run(longRender("resumed.pfm", 256, "kept")).succeeded();
        Niftrace.run(longRender("unbroken.pfm", 256, "fresh")).succeeded();
        assertThat(file("resumed.pfm")).hasSameBinaryContentAs(file("unbroken.pfm"));
    }

    private Process startUntilItKeepsACheckpoint(String output, int samples) throws IOException, InterruptedException {
        Process process = Niftrace.process(folder, List.of(Niftrace.VECTORS), longRender(output, samples, "kept"))
                .redirectErrorStream(true)
                .redirectOutput(file("log.txt").toFile())
                .start();
        while (process.isAlive() && !Files.exists(file("kept"))) {
            Thread.sleep(2);
        }
        return process;
    }

    private Object[] longRender(String output, int samples, String checkpoint) {
        return Niftrace.split(
                folder,
                "render @/cube.obj -o @/" + output + " --size 160x90 --spp " + samples + " --checkpoint @/" + checkpoint
                        + " --report @/report.json");
    }

    private Niftrace render(Object... options) {
        return Niftrace.run(Stream.concat(Stream.of("render", mesh, "--size", "32x24", "--spp", 4), Stream.of(options))
                .toArray());
    }

    private double flip(String reference, String test) {
        return Pictures.flip(Image.load(file(reference)), Image.load(file(test)));
    }

    private Path file(String name) {
        return folder.resolve(name);
    }
}
