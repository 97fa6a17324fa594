package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.Geometry;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.formats.internal.json.JsonReader;

/** Files whose lights are in physical units give a picture that can be seen. */
class AutoExposureTest {
    private static final String OPTIONS = " --size 16x16 --spp 4 --geometry exact --report @/report.json";

    @TempDir
    Path folder;

    @BeforeEach
    void writeAnEmitterOfAThousandNits() throws IOException {
        Files.writeString(
                folder.resolve("card.obj"),
                "mtllib card.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nusemtl glow\nf 1 2 3 4\n");
        Files.writeString(folder.resolve("card.mtl"), "newmtl glow\nKd 0 0 0\nKe 1000 500 250\n");
    }

    @Test
    void theValueIsPrintedAndReportedAndGivesTheSamePictureByHand() {
        String out = run("render @/card.obj -o @/auto.png" + OPTIONS);
        float stops = reported();

        assertThat(out).contains("Exposure: " + stops + " stops");
        assertThat(red("auto.png"))
                .isCloseTo((float) (1000 * Math.pow(2, stops)), within(0.01f))
                .isBetween(0.4f, 0.5f);
        assertThat(run("render @/card.obj -o @/own.png --exposure " + stops + OPTIONS))
                .doesNotContain("Exposure");
        Pictures.assertIdentical(Image.load(folder.resolve("auto.png")), Image.load(folder.resolve("own.png")));
    }

    @Test
    void aGivenExposureLinearOutputAndSceneFilesAreLeftAlone() throws IOException {
        Files.writeString(folder.resolve("scene.json"), """
                {"assets": {"card": {"file": "card.obj"}}, "instances": [{"asset": "card"}]}""");

        for (String command : List.of(
                "card.obj -o @/zero.png --exposure 0", "card.obj -o @/linear.pfm", "scene.json -o @/scene.png")) {
            assertThat(run("render @/" + command + OPTIONS)).doesNotContain("Exposure");
            assertThat(reported()).isZero();
        }
        assertThat(List.of(red("zero.png"), red("linear.pfm"), red("scene.png")))
                .containsExactly(1f, 1000f, 1f);
    }

    @Test
    void mergedPartsConvertedFoldersAndTheApiAgree() {
        run("render @/card.obj -o @/whole.png" + OPTIONS);
        run("render @/card.obj -o @/a.exr --samples 0-1" + OPTIONS);
        run("render @/card.obj -o @/b.exr --samples 2-3" + OPTIONS);
        run("merge @/a.exr -o @/again.exr");
        assertThat(run("merge @/again.exr @/b.exr -o @/merged.png")).contains("Exposure");
        run("convert @/card.obj -o @/converted");
        run("render @/converted/scene.json -o @/converted.png" + OPTIONS);
        Pictures.rendering(
                        Scenes.load(folder.resolve("card.obj")),
                        Pictures.options(Geometry.EXACT),
                        Pictures.small(4).size(16, 16))
                .save(folder.resolve("api.png"));

        assertThat(Stream.of("merged.png", "converted.png", "api.png").map(this::red))
                .containsOnly(red("whole.png"));
    }

    @Test
    void allFramesShareOneExposureWhicheverComesFirst() throws IOException {
        Files.writeString(folder.resolve("plain.obj"), "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n");
        Files.writeString(folder.resolve("dawn.json"), """
                {"autoExposure": true, "assets": {"card": {"file": "plain.obj"}}, "instances": [{"asset": "card"}],
                 "lights": [{"type": "directional", "direction": [0, -0.5, -1], "intensity": 0,
                             "keys": [{"frame": 0, "intensity": 0}, {"frame": 4, "intensity": 80000}]}]}""");

        run("render @/dawn.json -o @/all#.png" + OPTIONS);
        run("render @/dawn.json -o @/alone.png --frames 2" + OPTIONS);
        run("render @/dawn.json -o @/part.exr --frames 2 --samples 0-3" + OPTIONS);
        run("merge @/part.exr -o @/merged.png");

        assertThat(red("all4.png")).isBetween(0.3f, 0.95f).isCloseTo(2 * red("all2.png"), within(0.02f));
        assertThat(List.of(red("alone.png"), red("merged.png"))).containsOnly(red("all2.png"));
    }

    @Test
    void aCurveIsLeftToHandleALittleTooMuchLight() {
        assertThat(ToneMapping.automatic(ToneMapping.Curve.ACES).resolve(-2).exposure())
                .isZero();
        assertThat(ToneMapping.automatic(ToneMapping.Curve.ACES).resolve(-9).exposure())
                .isEqualTo(-9);
    }

    private String run(String command) {
        return Niftrace.runIn(folder, command).succeeded().out();
    }

    private float reported() {
        return JsonReader.read(folder.resolve("report.json"))
                .asObject()
                .required("exposure")
                .asFloat();
    }

    private float red(String name) {
        return Image.load(folder.resolve(name)).get(8, 8, 0);
    }
}
