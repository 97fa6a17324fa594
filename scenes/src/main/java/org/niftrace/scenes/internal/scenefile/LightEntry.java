package org.niftrace.scenes.internal.scenefile;

import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Light;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** Reads and writes one of a scene file's lights. */
final class LightEntry {
    private static final double DEFAULT_OUTER_DEGREES = 45;

    /** Written for an infinite range: JSON has no infinity, and a keyframe may have to lift a finite range. */
    private static final double INFINITE_RANGE = 1e38;

    private enum Type {
        POINT,
        SPOT,
        DIRECTIONAL
    }

    private LightEntry() {}

    static Light read(JsonValue value) {
        Type type = value.asObject().required("type").asConstant(Type.class, "type of light");
        JsonObject keys = value.asObject().allowing(kindOf(type).keys());
        return value.checked(() -> Keyframes.read(keys, SceneKeys.LIGHT_KEY, key -> still(type, key))
                .<Light>map(Light.Animated::new)
                .orElseGet(() -> still(type, keys)));
    }

    static JsonMembers write(Light light) {
        if (light instanceof Light.Animated animated) {
            return Keyframes.write(animated.keys(), LightEntry::write);
        }
        if (light instanceof Light.Spot spot) {
            return write(spot.source())
                    .put("type", Type.SPOT)
                    .put("direction", spot.direction())
                    .put("innerDegrees", spot.innerDegrees())
                    .put("outerDegrees", spot.outerDegrees());
        }
        if (light instanceof Light.Directional sun) {
            return withStrength(Type.DIRECTIONAL, sun.irradiance())
                    .put("direction", sun.direction())
                    .put("angle", sun.angle(), 0.0);
        }
        Light.Point point = (Light.Point) light;
        return withStrength(Type.POINT, point.intensity())
                .put("position", point.position())
                .put("range", Math.min(point.range(), INFINITE_RANGE), INFINITE_RANGE)
                .put("radius", point.radius(), 0.0);
    }

    /** Writes a light's strength as a colour and a scalar intensity, if their product restores it exactly. */
    private static JsonMembers withStrength(Type type, Rgb power) {
        float peak = power.max() > 0 ? power.max() : 1;
        Rgb color = new Rgb(power.red() / peak, power.green() / peak, power.blue() / peak);
        boolean splits = color.times(peak).equals(power);
        return new JsonMembers()
                .put("type", type)
                .put("color", splits ? color : power, Rgb.WHITE)
                .put("intensity", splits ? peak : 1);
    }

    private static SceneKeys kindOf(Type type) {
        return switch (type) {
            case POINT -> SceneKeys.POINT_LIGHT;
            case SPOT -> SceneKeys.SPOT_LIGHT;
            case DIRECTIONAL -> SceneKeys.DIRECTIONAL_LIGHT;
        };
    }

    private static Light still(Type type, JsonObject keys) {
        keys.allowing(kindOf(type).keys());
        return switch (type) {
            case POINT -> point(keys);
            case SPOT -> spot(keys.notBoth("direction", "target"));
            case DIRECTIONAL -> directional(keys);
        };
    }

    private static Light.Point point(JsonObject keys) {
        return new Light.Point(
                keys.required("position").asVector(),
                Colors.timesIntensity(keys),
                keys.optional("range").map(JsonValue::asDouble).orElse(Double.POSITIVE_INFINITY),
                keys.optional("radius").map(JsonValue::asDouble).orElse(0.0));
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
        return new Light.Directional(
                keys.required("direction").asVector(),
                Colors.timesIntensity(keys),
                keys.optional("angle").map(JsonValue::asDouble).orElse(0.0));
    }
}
