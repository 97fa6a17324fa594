package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Texture;

/** Textures of floats and of 16 bits, from the scene to the picture and to a converted folder. */
class DeepTexturesTest {
    @Test
    void emissionPassesOneAndReflectanceDoesNot() {
        Texture bright = Texture.of(Bitmap.ofFloats(1, 1, new float[] {40, 40, 40, 1}));
        Material material = Pictures.diffuse(Rgb.WHITE)
                .baseColorTexture(bright)
                .emission(Rgb.gray(0.5f))
                .emissionTexture(bright)
                .build();
        Scene.Builder scene = Pictures.underSky(
                        Rgb.WHITE,
                        Camera.orthographic(new Vector3d(0, 1, 0), new Vector3d(), new Vector3d(0, 0, 1), 0.1))
                .add(Pictures.quad(material, new Matrix4d()));

        assertThat(Pictures.exactMean(scene, Pictures.small(4))).isCloseTo(20 + 1, within(0.1));
    }

    @Test
    void aConvertedFolderKeepsEveryBit(@TempDir Path folder) {
        Texture floats = MaterialScenes.floatNoise(5, 1e6f);
        Texture shorts = MaterialScenes.shortNoise(6);
        Material material =
                Material.builder().emissionTexture(floats).normalTexture(shorts).build();

        Pictures.convert(
                Pictures.sceneOf(SceneObject.of("ball", MaterialScenes.ball(3), material)),
                folder,
                ConversionOptions.builder());

        Material loaded = Scenes.load(folder.resolve("scene.json"))
                .objects()
                .get(0)
                .materials()
                .get(0);
        assertThat(words(loaded.emissionTexture())).isEqualTo(words(floats));
        assertThat(words(loaded.normalTexture())).isEqualTo(words(shorts));
    }

    private static int[] words(Texture texture) {
        return IntStream.range(0, texture.bitmap().wordCount())
                .map(texture.bitmap()::word)
                .toArray();
    }
}
