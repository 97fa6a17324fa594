package org.niftrace.scenes.internal.scenefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.niftrace.core.testing.Refusals.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Texture;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.scenes.internal.SceneLoader;

/** Lights, cameras, textures, matrices and groups. */
class SceneKeysTest {
    private static final String SCENE = """
            {
              "cameras": [{"position": [0, 0, 5], "target": [0, 0, 0]},
                {"name": "plan", "position": [0, 5, 0], "target": [0, 0, 0], "up": [0, 0, -1], "height": 4}],
              "lights": [{"type": "point", "position": [1, 2, 3], "color": [1, 0.5, 0], "intensity": 8, "range": 9},
                {"type": "spot", "position": [0, 3, 0], "target": [0, 1, 0], "innerDegrees": 10},
                {"type": "directional", "direction": [0, -1, 0]}],
              "materials": {"unused": {"normalTexture": "absent.png"},
                "leaf": {"alphaMode": "mask", "thinWalled": true, "normalTexture": "a.png", "baseColorTexture":
                  {"file": "a.png", "wrap": "clamp", "wrapV": "mirror", "smooth": false, "coordinateSet": 1,
                   "transform": {"scale": [2, 3], "offset": [4, 5]}}}},
              "assets": {"bush": {"instances": [{"asset": "twig"}, {"asset": "twig", "scale": -1}], "neural": true},
                "twig": {"file": "a.obj", "materials": ["leaf"]}},
              "instances": [{"asset": "bush", "scale": 2, "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 7,0,0,1]}]
            }
            """;

    private static final String LIT_GLTF = """
            {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1, 2, 3]}],
             "nodes": [{"mesh": 0}, {"mesh": 0, "translation": [5, 0, 0]}, {"camera": 0, "translation": [0, 0, 4]},
               {"translation": [0, 1, 0], "extensions": {"KHR_lights_punctual": {"light": 0}}}],
             "cameras": [{"type": "orthographic", "orthographic": {"xmag": 1, "ymag": 1, "znear": 0, "zfar": 9}}],
             "extensions": {"KHR_lights_punctual": {"lights": [{"type": "point"}]}},
             "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
             "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
             "bufferViews": [{"buffer": 0, "byteLength": 36}],
             "buffers": [{"byteLength": 36,
               "uri": "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}]}
            """;

    @TempDir
    Path folder;

    @Test
    void readsCamerasAndLights() throws IOException {
        Scene scene = read(SCENE);
        assertThat(scene.withCamera("plan").camera().orElseThrow().height()).isEqualTo(4);
        assertThat(scene.lights())
                .containsExactly(
                        new Light.Point(new Vector3d(1, 2, 3), new Rgb(8, 4, 0), 9),
                        new Light.Spot(
                                Light.Point.of(new Vector3d(0, 3, 0), Rgb.WHITE), new Vector3d(0, -2, 0), 10, 45),
                        new Light.Directional(new Vector3d(0, -1, 0), Rgb.WHITE));
    }

    @Test
    void aGroupIsOneObjectInItsMembersMaterials() throws IOException {
        Scene scene = read(SCENE);
        assertThat(scene.instances()).hasSize(1);
        assertThat(scene.bounds()).isEqualTo(new Bounds(12, -2, 0, 16, 2, 0));
        assertThat(scene.objects().get(0).representation()).isEqualTo(Representation.NEURAL);
        Material leaf = scene.objects().get(0).materials().get(0);
        assertThat(leaf.alphaMode()).isEqualTo(Material.AlphaMode.MASK);
        assertThat(leaf.baseColorTexture())
                .isEqualTo(new Texture(
                        leaf.normalTexture().bitmap(),
                        Texture.Wrap.CLAMP,
                        Texture.Wrap.MIRROR,
                        false,
                        1,
                        new Texture.Transform(2, 0, 4, 0, 3, 5)));
    }

    @Test
    void aGltfBringsItsLightsAndCamerasAndCanBeMerged() throws IOException {
        Path gltf = Files.writeString(folder.resolve("a.gltf"), LIT_GLTF);
        Scene scene = read("""
                {"assets": {"a": {"file": "a.gltf", "merge": true}},
                 "instances": [{"asset": "a", "scale": 2}, {"asset": "a", "translate": [9, 0, 0]}]}""");
        assertThat(scene.instances()).hasSize(2);
        assertThat(scene.lights())
                .extracting(light -> ((Light.Point) light).position())
                .containsExactly(new Vector3d(0, 2, 0), new Vector3d(9, 1, 0));
        assertThat(scene.cameras()).extracting(camera -> camera.position().z()).containsExactly(8.0);
        assertThat(scene.cameras().get(0).height()).isEqualTo(4);
        assertThat(SceneLoader.loadObject(gltf, ProgressListener.NONE).mesh().bounds())
                .isEqualTo(scene.objects().get(0).mesh().bounds())
                .isEqualTo(new Bounds(0, 0, 0, 6, 1, 0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "spot"            | "spott"            | 5: lights[1].type: unknown type of light "spott"; did you mean "spot"?
            "innerDegrees": 10 | "innerDegrees": 50 | 5: lights[1]: a spot's inner angle must be
            "intensity": 8    | "intensity": -8    | 4: lights[0].intensity: the value must be 0 or more
            "height": 4       | "height": 4, "fov": 9 | 3: cameras[1]: give either "fov" or "height", not both
            "file": "a.png"   | "file": "b.png"    | 9: materials.leaf.baseColorTexture.file: no such file
            {"asset": "twig"} | {"asset": "bush"}  | 11: assets.bush.instances[0].asset: the group "bush" contains itself
            ["leaf"]          | ["leaf", "leaf"]   | 12: assets.twig: "materials" needs one name for each
            [1,0,0,0,         | [1,0,0,7,          | 13: instances[0].matrix: give the matrix column by column
            """)
    void explainsWhatIsWrong(String valid, String broken, String problem) {
        assertThatThrownBy(() -> read(SCENE.replace(valid, broken)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(folder.resolve("scene.json") + ":" + problem);
    }

    @ParameterizedTest
    @Timeout(10)
    @CsvSource({"60, but the limit is 100000000", "20000, nested more than 64 deep"})
    void refusesGroupsThatDoubleWithoutEnd(int levels, String problem) {
        String groups = IntStream.range(0, levels)
                .mapToObj(level -> "\"" + level
                        + "\": {\"instances\": [NEXT, NEXT]},".replace("NEXT", "{\"asset\": \"" + (level + 1) + "\"}"))
                .collect(Collectors.joining());
        String text = "{\"assets\": {" + groups + "\"" + levels
                + "\": {\"file\": \"a.obj\"}}, \"instances\": [{\"asset\": \"0\"}]}";
        assertRefused(() -> read(text), problem);
    }

    @Property(tries = 500, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed) throws IOException {
        DamagedFiles.assertReadOrRefused(
                "scene.json", SCENE.getBytes(StandardCharsets.UTF_8), seed, SceneKeysTest::readBesideItsFiles);
    }

    private Scene read(String text) throws IOException {
        return readBesideItsFiles(Files.writeString(folder.resolve("scene.json"), text));
    }

    private static Scene readBesideItsFiles(Path file) {
        OutputFiles.write(
                file.resolveSibling("a.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n".getBytes(StandardCharsets.UTF_8));
        Bitmap.of(1, 1, new int[] {-1}).savePng(file.resolveSibling("a.png"));
        return SceneFileReader.read(file, LoadOptions.DEFAULT, ProgressListener.NONE);
    }
}
