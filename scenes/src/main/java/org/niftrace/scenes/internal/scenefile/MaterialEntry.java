package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/**
 * One of a scene file's materials, whose textures are loaded only if it is used. The defaults and the ranges are those
 * of {@link Material.Builder}.
 */
final class MaterialEntry {
    private final JsonObject keys;
    private final Material.Builder builder = Material.builder();
    private final Map<TextureRole, TextureEntry> textures = new EnumMap<>(TextureRole.class);
    private @Nullable Material loaded;

    MaterialEntry(String name, JsonValue value) {
        keys = SceneKeys.MATERIAL.of(value).notBoth("thinWalled", "thickness");
        builder.name(name);
        set(keys, "baseColor", Colors::read, builder::baseColor);
        set(keys, "metallic", JsonValue::asFloat, builder::metallic);
        set(keys, "roughness", JsonValue::asFloat, builder::roughness);
        set(keys, "specular", JsonValue::asFloat, builder::specular);
        set(keys, "specularColor", Colors::read, builder::specularColor);
        Rgb emission = keys.optional("emission").map(Colors::read).orElse(Rgb.BLACK);
        builder.emission(emission);
        set(
                keys,
                "emissiveStrength",
                JsonValue::asFloat,
                strength -> builder.emission(emission.times(Checks.notNegative("emissiveStrength", strength))));
        set(keys, "transmission", JsonValue::asFloat, builder::transmission);
        set(keys, "ior", JsonValue::asFloat, builder::ior);
        set(keys, "thinWalled", JsonValue::asBoolean, builder::thinWalled);
        set(
                keys,
                "thickness",
                JsonValue::asFloat,
                thickness -> builder.thinWalled(Checks.notNegative("thickness", thickness) == 0));
        set(keys, "unlit", JsonValue::asBoolean, builder::unlit);
        set(keys, "doubleSided", JsonValue::asBoolean, builder::doubleSided);
        set(keys, "alpha", JsonValue::asFloat, builder::alpha);
        set(keys, "alphaMode", mode -> mode.asConstant(Material.AlphaMode.class, "alpha mode"), builder::alphaMode);
        set(keys, "alphaCutoff", JsonValue::asFloat, builder::alphaCutoff);
        set(keys, "normalScale", JsonValue::asFloat, builder::normalScale);
        value.checked(() -> new LayerKeys(keys, Map.of()).addTo(builder));
        for (TextureRole role : TextureRole.values()) {
            keys.optional(role.key).ifPresent(texture -> textures.put(role, TextureEntry.read(texture)));
        }
    }

    /** Fails if a texture's file is missing. */
    void locate() {
        textures.values().forEach(texture -> texture.file().asFile());
    }

    /** The same material every time. */
    Material load(Function<Path, Bitmap> bitmaps) {
        if (loaded == null) {
            Map<TextureRole, Texture> maps = new EnumMap<>(TextureRole.class);
            textures.forEach((role, texture) -> maps.put(role, texture.load(bitmaps)));
            loaded = new LayerKeys(keys, maps)
                    .addTo(builder)
                    .baseColorTexture(maps.get(TextureRole.BASE_COLOR))
                    .metallicRoughnessTexture(maps.get(TextureRole.METALLIC_ROUGHNESS))
                    .normalTexture(maps.get(TextureRole.NORMAL))
                    .emissionTexture(maps.get(TextureRole.EMISSION))
                    .transmissionTexture(maps.get(TextureRole.TRANSMISSION))
                    .specularTexture(maps.get(TextureRole.SPECULAR))
                    .specularColorTexture(maps.get(TextureRole.SPECULAR_COLOR))
                    .build();
        }
        return loaded;
    }

    private static <T> void set(
            JsonObject keys, String key, Function<JsonValue, T> reader, Function<T, Material.Builder> setter) {
        keys.optional(key).ifPresent(value -> value.checked(() -> setter.apply(reader.apply(value))));
    }
}
