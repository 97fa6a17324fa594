package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Image;

/** Which animation the commands play. */
class AnimationCommandsTest {
    @TempDir
    Path folder;

    /** A glowing triangle at X = 0, which the animation "left" moves from -1 to -2 in a second, and "right" from 1 to 2. */
    @BeforeEach
    void writeFile() throws IOException {
        ByteBuffer data = ByteBuffer.allocate(92).order(ByteOrder.LITTLE_ENDIAN);
        data.asFloatBuffer()
                .put(new float[] {-0.4f, -9, 0, 0.4f, -9, 0, 0, 99, 0, 0, 1, -1, 0, 0, -2, 0, 0, 1, 0, 0, 2, 0, 0});
        Files.write(folder.resolve("a.bin"), data.array());
        Files.writeString(folder.resolve("a.gltf"), """
                {"asset": {"version": "2.0"}, "buffers": [{"uri": "a.bin", "byteLength": 92}], "bufferViews": [{"buffer": 0, "byteLength": 92}],
                 "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3},
                   {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "type": "SCALAR", "count": 2},
                   {"bufferView": 0, "byteOffset": 44, "componentType": 5126, "type": "VEC3", "count": 2},
                   {"bufferView": 0, "byteOffset": 68, "componentType": 5126, "type": "VEC3", "count": 2}],
                 "materials": [{"emissiveFactor": [1, 1, 1], "pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 1]}}],
                 "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
                 "cameras": [{"type": "orthographic", "orthographic": {"ymag": 0.5}}],
                 "nodes": [{"mesh": 0}, {"camera": 0, "translation": [0, 0, 5]}],
                 "animations": [
                   {"name": "left", "samplers": [{"input": 1, "output": 2}], "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]},
                   {"name": "right", "samplers": [{"input": 1, "output": 3}], "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]}""");
    }

    @ParameterizedTest
    @CsvSource({
        "-o @/still.pfm, still.pfm, 0",
        "-o @/still.pfm --animation right, still.pfm, 1",
        "-o @/still.pfm --frames 24-24, still.pfm, -2",
        "-o @/f##.pfm --fps 2, f02.pfm, -2",
        "-o @/f##.pfm --fps 2 --animation 1, f02.pfm, 2",
        "-o @/f##.pfm --animation none, f00.pfm, 0"
    })
    void theFirstAnimationPlaysOnlyInASequence(String options, String picture, int x) {
        assertThat(render("@/a.gltf " + options).err()).doesNotContain("arning");

        assertThat(placeIn(picture)).isEqualTo(x);
        assertThat(folder.resolve("f03.pfm")).doesNotExist();
    }

    @Test
    void aSceneFileNamesItsAssetsAnimationAndItsRate() throws IOException {
        writeScene("\"animation\": 1");

        render("@/scene.json -o @/key.pfm --frames 1-1");
        render("@/scene.json -o @/flag.pfm --frames 5-5 --fps 5 --animation left");

        assertThat(placeIn("key.pfm")).isEqualTo(2);
        assertThat(placeIn("flag.pfm")).isEqualTo(-2);
        assertThat(Niftrace.runIn(folder, "render @/scene.json -o @/a.pfm --animation jump")
                        .refusal())
                .contains("none of the scene's assets has an animation \"jump\"");
    }

    @Test
    void aMergedAssetSaysThatItDoesNotPlay() throws IOException {
        writeScene("\"merge\": true");

        assertThat(render("@/scene.json -o @/a.pfm --frames 1-1").err()).contains("its animation does not play");
    }

    @Test
    void convertKeepsTheAnimationThatItIsGiven() {
        Niftrace plain = Niftrace.runIn(folder, "convert @/a.gltf -o @/plain").succeeded();
        Niftrace.runIn(folder, "convert @/a.gltf -o @/moving --animation right --fps 1")
                .succeeded();

        render("@/moving/scene.json -o @/f#.pfm");

        assertThat(plain.out() + plain.err()).contains("--animation keeps");
        assertThat(placeIn("f1.pfm")).isEqualTo(2);
    }

    @Test
    void infoListsTheAnimations() {
        assertThat(Niftrace.runIn(folder, "info @/a.gltf").succeeded().out())
                .contains("Animation  0 left", "Animation  1 right");
    }

    private void writeScene(String assetKeys) throws IOException {
        Files.writeString(
                folder.resolve("scene.json"),
                "{\"fps\": 1, \"assets\": {\"a\": {\"file\": \"a.gltf\", " + assetKeys
                        + "}}, \"instances\": [{\"asset\": \"a\"}]}");
    }

    private Niftrace render(String arguments) {
        return Niftrace.runIn(folder, "render " + arguments + " --size 5x1 --spp 1")
                .succeeded();
    }

    /** The X of the one bright pixel. */
    private int placeIn(String picture) {
        Image image = Image.load(folder.resolve(picture));
        int[] bright = IntStream.range(0, 5)
                .filter(column -> image.get(column, 0, 0) > 0.9)
                .toArray();
        assertThat(bright).hasSize(1);
        return bright[0] - 2;
    }
}
