package org.niftrace.scenes.internal.scenefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.DamagedFiles;
import org.niftrace.core.testing.RecordingListener;

class SceneFileReaderTest {
    private static final String TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    private static final String SCENE = """
            {
              "version": 1,
              "camera": {"position": [0, 1, 5], "target": [0, 1, 0], "fov": 30},
              "environment": {"color": [1, 2, 3], "intensity": 2},
              "materials": {"gold": {"baseColor": [1, 0.8, 0.3], "metallic": 1}},
              "assets": {
                "wall": {"file": "triangle.obj"},
                "statue": {"file": "./triangle.obj", "neural": true},
                "spare": {"file": "absent.ply"}
              },
              "instances": [
                {"asset": "wall", "translate": [10, 20, 30], "rotate": [90, 90, 180], "scale": [1, 2, 3]},
                {"asset": "statue", "material": "gold"},
                {"asset": "statue", "scale": -2}
              ]
            }
            """;

    private final RecordingListener listener = new RecordingListener();

    @TempDir
    Path folder;

    @Test
    void readsEveryKey() throws IOException {
        Scene scene = read(SCENE);
        assertThat(scene.camera().orElseThrow().fov()).isEqualTo(30);
        assertThat(scene.environment()).isEqualTo(Environment.uniform(new Rgb(2, 4, 6)));
        assertThat(scene.objects()).extracting(SceneObject::name).containsExactly("wall", "statue");
        assertThat(scene.objects())
                .extracting(SceneObject::representation)
                .containsExactly(Representation.AUTOMATIC, Representation.NEURAL);
        assertThat(scene.objects().get(0).mesh())
                .isSameAs(scene.objects().get(1).mesh());
        assertThat(scene.instances().get(1).material().metallic()).isEqualTo(1);
        assertThat(scene.instances().get(2).material()).isNull();
    }

    @Test
    void scalesThenTurnsAboutXYAndZThenMoves() throws IOException {
        Vector3d placed = read(SCENE).instances().get(0).transform().transformPosition(new Vector3d(1, 1, 1));
        assertThat(placed.distance(10 - 2, 20 + 3, 30 - 1)).isLessThan(1e-6);
    }

    @Test
    void namesMatchInEitherFormOfAnAccent() throws IOException {
        String mixed = SCENE.replace("\"wall\":", "\"caf\u00e9\":").replace("\"wall\"", "\"cafe\u0301\"");
        assertThat(read(mixed).objects().get(0).name()).isEqualTo("caf\u00e9");
    }

    @Test
    void aModelMakesItsAssetNeural() throws IOException {
        Path model = Files.writeString(folder.resolve("wall.nif"), "weights");
        SceneObject wall = read(SCENE.replace("\"triangle.obj\"", "\"triangle.obj\", \"model\": \"wall.nif\""))
                .objects()
                .get(0);
        assertThat(wall.model()).isEqualTo(model);
        assertThat(wall.representation()).isEqualTo(Representation.NEURAL);
    }

    @Test
    void cleansAnEnvironmentImage() throws IOException {
        Image.of(2, 1, new float[] {-1, Float.NaN, Float.POSITIVE_INFINITY, 1, 2, 3})
                .save(folder.resolve("sky.pfm"));
        Scene scene = read("{\"version\": 1, \"environment\": {\"image\": \"sky.pfm\", \"intensity\": 0.5}}");
        assertThat(scene.environment().image().toArray()).containsExactly(0, 0, 0, 1, 2, 3);
        assertThat(scene.environment().color()).isEqualTo(Rgb.gray(0.5f));
        assertThat(scene.camera()).isEmpty();
        assertThat(listener.warnings).singleElement().asString().contains("2 non-finite");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "metallic"           | "metalic"         | 5: materials.gold.metalic: unknown key; did you mean "metallic"?
            "rotate"             | "rotation"        | 12: instances[0].rotation: unknown key; did you mean "rotate"?
            "asset": "wall"      | "asset": "Wal"    | 12: instances[0].asset: unknown asset "Wal"; did you mean "wall"?
            "material": "gold"   | "material": "old" | 13: instances[1].material: unknown material "old"; did you mean
            "spare"              | "wall"            | 9: assets.wall: the key appears twice
            "fov": 30            | "fov": "30"       | 3: camera.fov: expected a number, but found the string "30"
            "fov": 30            | "fov": 180        | 3: camera: fov must be between 0 and 180
            "target": [0, 1, 0], | ``                | 3: camera: the key "target" is missing
            [0, 1, 5]            | [0, 1]            | 3: camera.position: expected three numbers, but found 2
            [0, 1, 5]            | [0, 1, 1e99]      | 3: camera.position[2]: the number is too large
            "metallic": 1        | "metallic": 2     | 5: materials.gold.metallic: metallic must be from 0 to 1, not 2
            "scale": -2          | "scale": 0        | 14: instances[2].scale: a scale must not be 0
            "version": 1         | "a": 1, "version": 2 | 2: version: the file is version 2, but
            "fov": 30            | "keys": [{"frame": 2}, {"frame": 2}] | 3: camera.keys[1].frame: the keys' frames must rise
            "fov": 30            | "keys": [{"frame": 2, "fov": 0}] | 3: camera.keys[0]: fov must be between
            "fov": 30            | "projection": "fisheye", "lensRadius": 1 | 3: camera: only a perspective
            "asset": "wall"      | "asset": "spare"  | 9: assets.spare.file: no such file: "absent.ply"
            "triangle.obj"       | "x-none://a.obj"  | 7: assets.wall.file: only local files are read
            "version": 1,        | "version": 1      | 3: not valid JSON: Unexpected character
            """)
    void explainsWhatIsWrong(String valid, String broken, String problem) {
        assertThatThrownBy(() -> read(SCENE.replace(valid, broken)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(folder.resolve("scene.json") + ":" + problem);
    }

    @Test
    void refusesDeepNestingAndCutOffFiles() {
        assertThatThrownBy(() -> read("[".repeat(100_000))).hasMessageContaining("nested more than 64 deep");
        assertThatThrownBy(() -> read(SCENE.substring(0, 100))).hasMessageContaining("cut off");
    }

    @Property(tries = 1000, seed = "1")
    @Tag("slow")
    void survivesDamage(@ForAll long seed) throws IOException {
        DamagedFiles.assertReadOrRefused(
                "scene.json", SCENE.getBytes(StandardCharsets.UTF_8), seed, this::readBesideItsMesh);
    }

    private Scene read(String text) throws IOException {
        return readBesideItsMesh(Files.writeString(folder.resolve("scene.json"), text));
    }

    private Scene readBesideItsMesh(Path file) {
        try {
            Files.writeString(file.resolveSibling("triangle.obj"), TRIANGLE);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return SceneFileReader.read(file, LoadOptions.DEFAULT, listener);
    }

    @Test
    void aMistakeLateInALongListHasItsLineAndPlace() throws IOException {
        Path file = Files.writeString(
                folder.resolve("long.json"),
                "{\"instances\": [\n" + "{\"asset\": \"a\"},\n".repeat(9000) + "{\"asset\": \"a\",\n\"scale\": 0}]}");

        assertThatThrownBy(() -> SceneFileReader.read(file, LoadOptions.DEFAULT, ProgressListener.NONE))
                .hasMessageEndingWith("long.json:9003: instances[9000].scale: a scale must not be 0");
    }
}
