package org.niftrace.scenes.internal.scenefile;

import org.niftrace.core.scene.Light;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonValue;

/** Reads one of a scene file's lights. */
final class LightEntry {
    private static final double DEFAULT_OUTER_DEGREES = 45;

    private enum Type {
        POINT,
        SPOT,
        DIRECTIONAL
    }

    private LightEntry() {}

    static Light read(JsonValue value) {
        Type type = value.asObject().required("type").asConstant(Type.class, "type of light");
        return value.checked(() -> switch (type) {
            case POINT -> point(SceneKeys.POINT_LIGHT.of(value));
            case SPOT -> spot(SceneKeys.SPOT_LIGHT.of(value).notBoth("direction", "target"));
            case DIRECTIONAL -> directional(SceneKeys.DIRECTIONAL_LIGHT.of(value));
        });
    }

    private static Light.Point point(JsonObject keys) {
        return new Light.Point(
                keys.required("position").asVector(),
                Colors.timesIntensity(keys),
                keys.optional("range").map(JsonValue::asDouble).orElse(Double.POSITIVE_INFINITY));
    }

    private static Light spot(JsonObject keys) {
        Light.Point source = point(keys);
        return new Light.Spot(
                source,
                keys.optional("target")
                        .map(target -> target.asVector().sub(source.position()))
                        .orElseGet(() -> keys.required("direction").asVector()),
                keys.optional("innerDegrees").map(JsonValue::asDouble).orElse(0.0),
                keys.optional("outerDegrees").map(JsonValue::asDouble).orElse(DEFAULT_OUTER_DEGREES));
    }

    private static Light directional(JsonObject keys) {
        return new Light.Directional(keys.required("direction").asVector(), Colors.timesIntensity(keys));
    }
}
