package org.niftrace.scenes.internal.scenefile;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Scene;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;
import org.niftrace.scenes.internal.staging.Framing;

/** Reads and writes a scene file's background and ground. */
final class StagingKeys {
    private final Background background;
    private final Ground.Kind ground;
    private final Optional<Double> height;

    StagingKeys(JsonObject root) {
        background = root.optional("background").map(StagingKeys::background).orElse(Background.ENVIRONMENT);
        Optional<JsonObject> keys =
                root.optional("ground").filter(JsonValue::isObject).map(SceneKeys.GROUND::of);
        ground = keys.map(found -> found.required("kind"))
                .or(() -> root.optional("ground"))
                .map(kind -> kind.asConstant(Ground.Kind.class, "kind of ground"))
                .orElse(Ground.Kind.NONE);
        height = keys.flatMap(found -> found.optional("height")).map(JsonValue::asDouble);
    }

    Scene addTo(Scene scene) {
        return scene.toBuilder()
                .background(background)
                .ground(height.map(given -> new Ground(ground, given))
                        .orElseGet(() -> Framing.groundUnder(scene, ground)))
                .build();
    }

    static JsonMembers write(Scene scene) {
        Background background = scene.background();
        JsonMembers keys = new JsonMembers()
                .put(
                        "background",
                        background.kind() == Background.Kind.COLOR ? background.color() : background.kind(),
                        Background.Kind.ENVIRONMENT);
        Ground ground = scene.ground();
        return ground.exists()
                ? keys.put(
                        "ground", new JsonMembers().put("kind", ground.kind()).put("height", ground.height()))
                : keys;
    }

    private static Background background(JsonValue value) {
        return value.isString()
                ? value.asNameIn(
                        new TreeMap<>(
                                Map.of("environment", Background.ENVIRONMENT, "transparent", Background.TRANSPARENT)),
                        "background")
                : Background.of(Colors.read(value));
    }
}
