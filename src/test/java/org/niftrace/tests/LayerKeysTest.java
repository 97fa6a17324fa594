package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Sky;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.scene.Volume;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.scenes.internal.asset.MeshlessObjects;

/** The scene keys for glTF's material extensions, lights with a size, and the sky. */
class LayerKeysTest {
    static final String TEXT = """
            {
              "environment": {"sky": {"elevation": 20, "azimuth": 100, "haze": 2.5}, "rotate": 30, "intensity": 0.5},
              "lights": [{"type": "spot", "position": [0, 5, 0], "target": [1, 0, 0], "radius": 0.25},
                {"type": "directional", "direction": [1, -2, -1], "angle": 4, "keys": [{"frame": 0}, {"frame": 4, "angle": 0}]},
                {"type": "point", "position": [0, 5, 0], "keys": [{"frame": 0}, {"frame": 4, "radius": 2}]}],
              "materials": {
                "all": {"specularColor": [2, 1, 0.5], "doubleSided": false, "transmission": 1, "thickness": 0.1,
                  "clearcoat": 0.9, "clearcoatRoughness": 0.1, "clearcoatNormalScale": 0.7,
                  "sheenColor": [0.1, 0.2, 0.3], "sheenRoughness": 0.4,
                  "iridescence": 0.8, "iridescenceIor": 1.7, "iridescenceThicknessMinimum": 50, "iridescenceThicknessMaximum": 560,
                  "anisotropyStrength": 0.6, "anisotropyRotation": -1.5,
                  "attenuationColor": [0.9, 0.6, 0.3], "attenuationDistance": 0.125, "dispersion": 0.33,
                  "specularTexture": "1.png", "specularColorTexture": "2.png", "clearcoatTexture": "3.png",
                  "clearcoatRoughnessTexture": "4.png", "clearcoatNormalTexture": "5.png", "sheenColorTexture": "6.png",
                  "sheenRoughnessTexture": "7.png", "iridescenceTexture": "8.png", "iridescenceThicknessTexture": "9.png",
                  "anisotropyTexture": {"file": "10.png", "wrap": "clamp"}},
                "scan": {"unlit": true},
                "lamp": {"emission": [1, 0.5, 0], "emissiveStrength": 4, "thickness": 0}},
              "assets": {"floor": {"file": "floor.obj", "materials": ["all"]}},
              "instances": [{"asset": "floor"}, {"asset": "floor", "material": "scan"}, {"asset": "floor", "material": "lamp"}]
            }
            """;

    private static final int TEXTURES = 10;

    /** Red is 0.2, green 0.4, blue 0.6 and alpha 0.8. */
    private static final int TEXEL = 0xcc996633;

    @TempDir
    Path folder;

    /** A texture's width is the number in its name. */
    static Path write(Path folder, String text) throws IOException {
        Path file = SampleScene.write(folder, text);
        for (int width = 1; width <= TEXTURES; width++) {
            int[] texels = new int[width];
            Arrays.fill(texels, TEXEL);
            Bitmap.of(width, 1, texels).savePng(folder.resolve(width + ".png"));
        }
        return file;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyKeyIsReadAndSurvivesAConversion(boolean converted) throws IOException {
        Scene scene = Scenes.load(write(folder, TEXT));
        if (converted) {
            scene = Scenes.load(Pictures.convert(scene, folder.resolve("out"), ConvertTest.options())
                    .sceneFile());
        }

        assertThat(scene.environment().sky()).isEqualTo(Sky.of(20, 100, 2.5));
        assertThat(scene.environment().sun())
                .isPresent()
                .isEqualTo(Environment.of(Sky.of(20, 130, 2.5))
                        .withColor(Rgb.gray(0.5f))
                        .sun());
        List<Light> lights = scene.at(1).lights();
        assertThat(((Light.Spot) lights.get(0)).source().radius()).isEqualTo(0.25);
        assertThat(((Light.Directional) lights.get(1)).angle()).isEqualTo(3);
        assertThat(((Light.Point) lights.get(2)).radius()).isEqualTo(0.5);
        assertAll(scene.objects().get(0).materials().get(0));
        assertThat(scene.instances().get(1).material().unlit()).isTrue();
        assertThat(scene.instances().get(2).material())
                .extracting(Material::emission, Material::thinWalled)
                .containsExactly(new Rgb(4, 2, 0), true);
    }

    private static void assertAll(Material all) {
        Clearcoat coat = all.clearcoat();
        Iridescence film = all.iridescence();
        assertThat(all)
                .extracting(Material::specularColor, Material::doubleSided, Material::thinWalled, Material::volume)
                .containsExactly(
                        new Rgb(2, 1, 0.5f), false, false, new Volume(new Rgb(0.9f, 0.6f, 0.3f), 0.125f, 0.33f));
        assertThat(List.of(coat.factor(), coat.roughness(), coat.normalScale())).containsExactly(0.9f, 0.1f, 0.7f);
        assertThat(all.sheen())
                .extracting(Sheen::color, Sheen::roughness)
                .containsExactly(new Rgb(0.1f, 0.2f, 0.3f), 0.4f);
        assertThat(List.of(film.factor(), film.ior(), film.thicknessMinimum(), film.thicknessMaximum()))
                .containsExactly(0.8f, 1.7f, 50f, 560f);
        assertThat(all.anisotropy())
                .extracting(Anisotropy::strength, Anisotropy::rotation)
                .containsExactly(0.6f, -1.5f);
        assertThat(texturesOf(all))
                .extracting(texture -> texture.bitmap().width())
                .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
    }

    @Test
    void anObjectWithoutTrianglesTakesTheMeanOfEachTexturesChannel() throws IOException {
        SceneObject object = Scenes.load(write(folder, TEXT)).objects().get(0);

        Material plain = MeshlessObjects.withoutTriangles(object, Path.of("a.nif"))
                .materials()
                .get(0);

        assertThat(texturesOf(plain)).containsOnlyNulls();
        float red = Srgb.decode(0.2f);
        assertThat(new float[] {
                    plain.specular(),
                    plain.specularColor().red(),
                    plain.clearcoat().factor(),
                    plain.clearcoat().roughness(),
                    plain.sheen().color().red(),
                    plain.sheen().roughness(),
                    plain.iridescence().factor(),
                    plain.iridescence().thicknessMaximum(),
                    plain.anisotropy().strength()
                })
                .containsExactly(
                        new float[] {0.8f, 2 * red, 0.18f, 0.04f, 0.1f * red, 0.32f, 0.16f, 254, 0.36f}, within(1e-4f));
        assertThat(plain.volume()).isEqualTo(object.materials().get(0).volume());
    }

    @Test
    void onlyASceneWithNothingToSeeWarnsOfDarkness() throws IOException {
        RecordingListener listener = new RecordingListener();
        Scenes.load(write(folder, """
                {"materials": {"scan": {"unlit": true}}, "assets": {"floor": {"file": "floor.obj"}},
                 "instances": [{"asset": "floor", "material": "scan"}]}"""), listener);
        assertThat(listener.warnings).isEmpty();

        Scenes.load(write(folder, "{\"environment\": {\"sky\": {\"elevation\": -40}}}"), listener);
        assertThat(listener.warnings).singleElement().asString().contains("night");
    }

    private static List<Texture> texturesOf(Material material) {
        return Arrays.asList(
                material.specularTexture(),
                material.specularColorTexture(),
                material.clearcoat().texture(),
                material.clearcoat().roughnessTexture(),
                material.clearcoat().normalTexture(),
                material.sheen().colorTexture(),
                material.sheen().roughnessTexture(),
                material.iridescence().texture(),
                material.iridescence().thicknessTexture(),
                material.anisotropy().texture());
    }
}
