package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.niftrace.api.Scenes;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.SharedData;
import org.niftrace.scenes.internal.scenefile.SceneKeys;

/** Holds the published schema and the reader to the same format. */
class SceneSchemaTest {
    private static final Path SCHEMA = SharedData.projectRoot().resolve("docs/scene.schema.json");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void bothKnowTheSameKeysAndEachIsDescribed(SceneKeys kind) throws IOException {
        JsonNode root = new ObjectMapper().readTree(SCHEMA.toFile());
        JsonNode definition = root.path("$defs").properties().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(kind.name().replace("_", "")))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(root);
        assertThat(definition.path("properties").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrderElementsOf(kind.keys());
        assertThat(definition.path("properties")).allMatch(key -> key.has("description"));
        assertThat(definition.path("additionalProperties").asBoolean(true)).isFalse();
    }

    @Test
    void bothAcceptASceneAndItsConversion() throws IOException {
        assertThat(violations(SampleScene.TEXT)).isEmpty();
        Scene scene = Scenes.load(SampleScene.write(folder, SampleScene.TEXT));
        Path converted = Pictures.convert(scene, folder.resolve("out"), ConvertTest.options())
                .sceneFile();
        assertThat(violations(Files.readString(converted))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "$schema"          | "schema"
            "fov": 45          | "fov": 180
            "fov": 45          | "fov": 45, "height": 1
            "cameras"          | "camera": {"position": [0, 0, 1], "target": [0, 0, 0]}, "cameras"
            "point"            | "area"
            "range": 30        | "range": 0
            "range": 30        | "innerDegrees": 3
            "target": [1, 0, 0], | ``
            "intensity": 11    | "intensity": -1
            "image"            | "color": 1, "image"
            "mask"             | "MASK"
            "mirror"           | "flip"
            "coordinateSet": 1 | "coordinateSet": 0.5
            "scale": [2, 3]    | "scale": [2, 3, 4]
            [0.8, 0.1, 0.1]    | [1.8, 0.1, 0.1]
            ["glass"]          | []
            "pair": {          | "pair": {"file": "ball.obj",
            "neural": false    | "neural": false, "model": "a.png"
            -1,0,-2,1]         | -1,0,-2]
            "scale": 6         | "scale": 0
            [20, 30]           | [20, 0]
            "count": [3, 2]    | "count": [0, 0]
            "seed": -7         | "seed": 0.5
            "far": 90          | "far": -1
            "fisheye"          | "fish"
            "fov": 220         | "fov": 400
            "frame": 8         | "frame": 8.5
            "frame": 2,        | ``
            "step"             | "cubic"
            "lensRadius": 0}   | "name": "late"}
            """)
    void bothRefuse(String valid, String broken) throws IOException {
        String text = SampleScene.TEXT.replace(valid, broken);
        assertThat(violations(text)).isNotEmpty();
        Path file = SampleScene.write(folder, text);
        assertThatThrownBy(() -> Scenes.load(file)).isInstanceOf(BadInputException.class);
    }

    @Test
    void bothAcceptLayersAndASky() throws IOException {
        assertThat(violations(LayerKeysTest.TEXT)).isEmpty();
        Scene scene = Scenes.load(LayerKeysTest.write(folder, LayerKeysTest.TEXT));
        Path converted = Pictures.convert(scene, folder.resolve("out"), ConvertTest.options())
                .sceneFile();
        assertThat(violations(Files.readString(converted))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "sky"              | "color": 1, "sky"                  | give one of
            "elevation": 20    | "elevation": 100                   | elevation must be
            "haze": 2.5        | "haze": 11                         | haze must be
            "radius": 0.25     | "radius": -1                       | radius must be
            "radius": 0.25     | "angle": 1                         | angle: unknown key
            "angle": 4         | "angle": 181                       | angle must be
            "clearcoat": 0.9   | "clearcoat": 2                     | clearcoat must be
            "clearcoat": 0.9   | "clearcoatFactor": 1               | did you mean "clearcoat
            [0.1, 0.2, 0.3]    | [0.1, 2, 0.3]                      | sheenColor must be
            0.125              | 0                                  | attenuationDistance must be
            "thickness": 0.1   | "thickness": 1, "thinWalled": true | not both
            "file": "floor.obj" | "variant": "a", "instances": [{"asset": "b"}] | not both
            """)
    void bothRefuseBadLayersAndSkies(String valid, String broken, String problem) throws IOException {
        String text = LayerKeysTest.TEXT.replace(valid, broken);
        assertThat(violations(text)).isNotEmpty();
        Path file = LayerKeysTest.write(folder, text);
        assertThatThrownBy(() -> Scenes.load(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(problem);
    }

    private static Set<ValidationMessage> violations(String text) throws IOException {
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(Files.readString(SCHEMA))
                .validate(text, InputFormat.JSON);
    }
}
