package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.api.Scenes;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.TestMeshes;

/** A glTF file's material variants, from the command line, a scene file and Java. */
class VariantsTest {
    private static final String GLTF = """
            {"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}, {"mesh": 1, "translation": [2, 0, 0]}],
             "extensionsUsed": ["KHR_materials_variants"],
             "extensions": {"KHR_materials_variants": {"variants": [{"name": "Day"}, {"name": "Cre\u0300me"}, {"name": "Night"}]}},
             "materials": [{"pbrMetallicRoughness": {"roughnessFactor": 0.25}},
               {"pbrMetallicRoughness": {"roughnessFactor": 0.5}}, {"pbrMetallicRoughness": {"roughnessFactor": 0.75}}],
             "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0, "extensions":
                 {"KHR_materials_variants": {"mappings": [{"material": 1, "variants": [1, 2]}]}}}]},
               {"primitives": [{"attributes": {"POSITION": 0}, "extensions":
                 {"KHR_materials_variants": {"mappings": [{"material": 2, "variants": [2]}]}}}]}],
             "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
             "bufferViews": [{"buffer": 0, "byteLength": 36}],
             "buffers": [{"byteLength": 36,
               "uri": "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}]}
            """;

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void writeFiles() throws IOException {
        file = Files.writeString(folder.resolve("a.gltf"), GLTF);
        Niftrace.writeObj(folder.resolve("a.obj"), TestMeshes.cube());
        Files.writeString(folder.resolve("a.json"), """
                {"assets": {"night": {"file": "a.gltf", "variant": "Night"}, "usual": {"file": "a.gltf"}},
                 "instances": [{"asset": "night"}, {"asset": "usual"}]}""");
    }

    @ParameterizedTest
    @CsvSource({", 0.25, 1", "Day, 0.25, 1", "Cr\u00e8me, 0.5, 1", "Night, 0.5, 0.75"})
    void aPrimitiveKeepsItsMaterialUnlessTheVariantMapsIt(String variant, float first, float second) {
        RecordingListener listener = new RecordingListener();

        assertThat(roughnesses(Scenes.load(file, LoadOptions.DEFAULT.withVariant(variant), listener)))
                .containsExactly(first, second);
        assertThat(Scenes.loadObject(file, LoadOptions.DEFAULT.withVariant(variant), listener)
                        .materials())
                .extracting(Material::roughness)
                .containsExactly(first, second);
        assertThat(listener.warnings).isEmpty();
    }

    @Test
    void twoAssetsShowOneFileInTwoVariants() {
        assertThat(roughnesses(Scenes.load(folder.resolve("a.json")))).containsExactly(0.5f, 0.75f, 0.25f, 1f);
    }

    @Test
    void theCommandLineListsAndChoosesThem() {
        assertThat(Niftrace.runIn(folder, "info @/a.gltf").succeeded().out())
                .contains("Variant    Day", "Variant    Night");
        Niftrace.runIn(folder, "convert @/a.gltf --variant Night -o @/out").succeeded();
        assertThat(roughnesses(Scenes.load(folder.resolve("out/scene.json")))).containsExactly(0.5f, 0.75f);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.gltf | unknown material variant "Dusk"; the file has "Day", "Cr\u00e8me", "Night"
            a.obj  | only glTF files have material variants
            a.json | give its glTF asset the key "variant"
            """)
    void aVariantThatTheFileLacksIsRefused(String input, String problem) {
        assertThat(Niftrace.runIn(folder, "render @/" + input + " --variant Dusk -o @/out.png")
                        .refusal())
                .contains(input, problem);
    }

    private static List<Float> roughnesses(Scene scene) {
        return scene.instances().stream()
                .map(instance -> instance.object().materials().get(0).roughness())
                .toList();
    }
}
