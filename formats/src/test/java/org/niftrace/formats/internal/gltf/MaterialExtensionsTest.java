package org.niftrace.formats.internal.gltf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Anisotropy;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Iridescence;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.scene.Volume;
import org.niftrace.core.testing.RecordingListener;

class MaterialExtensionsTest {
    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @Test
    void layersHaveTheirValuesAndTextures() throws IOException {
        Material material = material("""
                'extensions': {
                  'KHR_materials_clearcoat': {'clearcoatFactor': 0.5, 'clearcoatNormalTexture': {'index': 0, 'scale': 2}},
                  'KHR_materials_sheen': {'sheenColorFactor': [1, 0.5, 0], 'sheenRoughnessTexture': {'index': 0}},
                  'KHR_materials_iridescence': {'iridescenceFactor': 1, 'iridescenceThicknessTexture': {'index': 0}},
                  'KHR_materials_anisotropy': {'anisotropyStrength': 0.5, 'anisotropyRotation': 1.5},
                  'KHR_materials_specular': {'specularColorFactor': [3, 2, 1], 'specularTexture': {'index': 0}}}""");

        Texture texture = material.specularTexture();
        assertThat(texture).isNotNull();
        assertThat(material.specularColor()).isEqualTo(new Rgb(3, 2, 1));
        assertThat(material.clearcoat()).isEqualTo(new Clearcoat(0.5f, 0, null, null, texture, 2));
        assertThat(material.sheen()).isEqualTo(new Sheen(new Rgb(1, 0.5f, 0), 0, null, texture));
        assertThat(material.iridescence()).isEqualTo(new Iridescence(1, 1.3f, 100, 400, null, texture));
        assertThat(material.anisotropy()).isEqualTo(new Anisotropy(0.5f, 1.5f, null));
        assertThat(listener.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0.01, true"})
    void onlyAThicknessMakesAVolumeAndThatHasTwoSides(float thickness, boolean solid) throws IOException {
        Material material = material("""
                'extensions': {'KHR_materials_transmission': {'transmissionFactor': 1}, 'KHR_materials_dispersion': {'dispersion': 2},
                  'KHR_materials_volume': {'attenuationColor': [1, 0.5, 0], 'attenuationDistance': 3, 'thicknessFactor': %s}}""".formatted(thickness));

        assertThat(material.volume()).isEqualTo(solid ? new Volume(new Rgb(1, 0.5f, 0), 3, 2) : Volume.CLEAR);
        assertThat(material.doubleSided()).isEqualTo(solid).isNotEqualTo(material.thinWalled());
    }

    @Test
    void anUnlitMaterialIgnoresItsFallbacks() throws IOException {
        Material material = material("""
                'emissiveFactor': [1, 1, 1],
                'extensions': {'KHR_materials_unlit': {}, 'KHR_materials_transmission': {'transmissionFactor': 1}}""");

        assertThat(material)
                .extracting(Material::unlit, Material::emission, Material::isEmissive, Material::isGlass)
                .containsExactly(true, Rgb.BLACK, false, false);
    }

    @Test
    void aGlossinessMapGivesF0AndRoughness() throws IOException {
        Material material = material("""
                'extensions': {'KHR_materials_pbrSpecularGlossiness':
                  {'specularFactor': [1, 0.5, 0], 'glossinessFactor': 0.5, 'specularGlossinessTexture': {'index': 0}}}""");

        assertThat(material.specularColor().times(0.04f)).isEqualTo(new Rgb(1, 0.5f, 0));
        assertThat(material.specularColorTexture().bitmap().get(0, 0)).isEqualTo(0xc8102030);
        assertThat(material).extracting(Material::metallic, Material::roughness).containsExactly(0f, 1f);
        assertThat(material.metallicRoughnessTexture().bitmap().get(0, 0) >> 8 & 0xff)
                .isEqualTo(255 - 200 / 2);
        assertThat(listener.warnings).isEmpty();
    }

    /** Accessor 1 runs the other way round, and 2 and 3 are different texture coordinates. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            false | 2 | 'indices': 1, 'material': 1 | 2
            false | 3 | 'indices': 1, 'material': 0 | 2
            false | 2 | 'indices': 1, 'material': 0 | 1
            false | 3 | 'material': 1               | 1
            true  | 3 | 'indices': 1, 'material': 1 | 1
            """)
    void singleSidedFacesBackToBackBothStayIfTheyDiffer(
            boolean doubleSided, int coordinates, String second, int triangles) throws IOException {
        String primitive = "{'attributes': {'POSITION': 0, 'TEXCOORD_0': " + coordinates + "}, " + second + "}";
        SceneObject card = read(new GltfFile()
                .view(ComponentType.UNSIGNED_INT, "", 1, 0, 2)
                .accessor("'bufferView': 1, 'componentType': 5125, 'type': 'SCALAR', 'count': 3")
                .floats("VEC2", new double[8])
                .floats("VEC2", 0, 0, 0, 1, 0, 0, 0, 0)
                .with(
                        "materials",
                        Collections.nCopies(2, "{'doubleSided': " + doubleSided + "}")
                                .toString())
                .with(
                        "meshes",
                        "[{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 2}, 'material': 0}, " + primitive
                                + ", " + primitive + "]}]"));

        assertThat(card.mesh().triangleCount()).isEqualTo(triangles);
    }

    private Material material(String content) throws IOException {
        Bitmap.of(1, 1, new int[] {0xc8102030}).savePng(folder.resolve("a.png"));
        return read(new GltfFile()
                        .with("images", "[{'uri': 'a.png'}]")
                        .with("textures", "[{'source': 0}]")
                        .with("materials", "[{" + content + "}]")
                        .primitive("'attributes': {'POSITION': 0}, 'material': 0"))
                .materials()
                .get(0);
    }

    private SceneObject read(GltfFile file) throws IOException {
        return GltfReader.read(Files.writeString(folder.resolve("a.gltf"), file.text()), listener)
                .objects()
                .get(0);
    }
}
