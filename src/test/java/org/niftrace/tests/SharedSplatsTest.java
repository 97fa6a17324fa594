package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Converter;
import org.niftrace.api.Geometry;
import org.niftrace.api.RemoteWork;
import org.niftrace.api.Scenes;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.formats.internal.splat.SplatPlyFormat;

/** Captures look the same in every form in which they are shared. */
@Slow
class SharedSplatsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"playbot_31k.spz, 0.025", "playbot_31k_v3.spz, 0.025", "playbot_31k.sog, 0.0001"})
    void thePlaybotsGiveThePictureOfThePly(String name, double flip) {
        assertThat(Pictures.flip(picture(playbot("playbot_31k.ply")), picture(playbot(name))))
                .isLessThan(flip);
    }

    @Test
    void anUnzippedSogCaptureIsAnInputAndAnAsset() throws IOException {
        Path capture = Files.createDirectory(folder.resolve("robot"));
        try (ZipFile zip = new ZipFile(playbot("playbot_31k.sog").toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                Files.copy(zip.getInputStream(entry), capture.resolve(entry.getName()));
            }
        }
        Files.writeString(folder.resolve("scene.json"), """
                {"assets": {"a": {"file": "robot"}, "b": {"file": "robot/meta.json"}}, "instances": [{"asset": "a"}, {"asset": "b"}]}""");

        assertThat(Niftrace.runIn(folder, "info @/robot").succeeded().out()).contains("31,000 placed");
        assertThat(Niftrace.runIn(folder, "info @/robot/meta.json").succeeded().out())
                .contains("31,000 placed");
        assertThat(Niftrace.runIn(folder, "info @/scene.json").succeeded().out())
                .contains("62,000 placed");
    }

    @ParameterizedTest
    @CsvSource({"0, 0.3", "0.1, 0", "0.1, 0.2"})
    void anAssetsMipFilterReplacesTheFilesAndIsSaved(float declared, float given) throws IOException {
        OutputFiles.write(
                folder.resolve("a.ply"),
                stream -> SplatPlyFormat.write(TestSplats.sphere(20).withMipFilter(declared), stream));
        Scene scene = Scenes.load(
                Files.writeString(folder.resolve("scene.json"), """
                {"assets": {"a": {"file": "a.ply", "mipFilter": GIVEN}}, "instances": [{"asset": "a"}]}""".replace("GIVEN", String.valueOf(given))));

        RemoteWork.writeUntrained(scene, folder.resolve("copy"), ProgressListener.NONE);

        assertThat(Scenes.loadObject(folder.resolve("a.ply")).splats().mipFilter())
                .isEqualTo(declared);
        assertThat(Scenes.load(Converter.sceneFileIn(folder.resolve("copy")))
                        .objects()
                        .get(0)
                        .splats()
                        .mipFilter())
                .isEqualTo(given);
    }

    @Test
    void aVeryFarFloaterChangesNothing() {
        float[][] row = IntStream.range(0, 41)
                .mapToObj(splat -> TestSplats.ball(splat < 40 ? 0.01 * splat : 1e6, 0, 0, 0.02, 0.9, 1, 1, 1))
                .toArray(float[][]::new);
        Image clean = picture(Pictures.sceneOf(SceneObject.of("row", TestSplats.of(Arrays.copyOf(row, 40)))));

        assertThat(Pictures.mean(clean)).isGreaterThan(0.05);
        assertThat(Pictures.flip(clean, picture(Pictures.sceneOf(SceneObject.of("row", TestSplats.of(row))))))
                .isLessThan(1e-3);
    }

    private static Path playbot(String name) {
        return SharedData.require("data/splats/" + name);
    }

    private static Image picture(Path file) {
        return picture(Scenes.load(file));
    }

    private static Image picture(Scene scene) {
        return Pictures.render(
                scene, Pictures.options(Geometry.EXACT), Pictures.small(1).size(128, 96));
    }
}
