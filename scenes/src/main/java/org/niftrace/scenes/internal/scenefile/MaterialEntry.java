package org.niftrace.scenes.internal.scenefile;

import java.util.function.Function;
import org.joml.Vector3d;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.scenes.internal.json.JsonObject;
import org.niftrace.scenes.internal.json.JsonValue;

/** Reads one of a scene file's materials. The defaults and the ranges are those of {@link Material.Builder}. */
final class MaterialEntry {
    private MaterialEntry() {}

    static Material read(JsonValue value) {
        JsonObject keys = value.asObject()
                .allowing("baseColor", "metallic", "roughness", "specular", "emission", "transmission", "ior");
        Material.Builder material = Material.builder();
        set(keys, "baseColor", MaterialEntry::color, material::baseColor);
        set(keys, "metallic", JsonValue::asFloat, material::metallic);
        set(keys, "roughness", JsonValue::asFloat, material::roughness);
        set(keys, "specular", JsonValue::asFloat, material::specular);
        set(keys, "emission", MaterialEntry::color, material::emission);
        set(keys, "transmission", JsonValue::asFloat, material::transmission);
        set(keys, "ior", JsonValue::asFloat, material::ior);
        return material.build();
    }

    /** Red, green and blue, or one number for a gray. */
    static Rgb color(JsonValue value) {
        Vector3d color = value.asVectorOrNumber();
        return value.checked(() -> new Rgb((float) color.x, (float) color.y, (float) color.z));
    }

    private static <T> void set(
            JsonObject keys, String key, Function<JsonValue, T> reader, Function<T, Material.Builder> setter) {
        keys.optional(key).ifPresent(value -> value.checked(() -> setter.apply(reader.apply(value))));
    }
}
