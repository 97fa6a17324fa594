package org.niftrace.scenes.internal.scenefile;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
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
public final class MaterialEntry {
    private final JsonObject keys;
    private final Material base;
    private final Material.Builder builder;
    private final Map<TextureRole, TextureEntry> textures = new EnumMap<>(TextureRole.class);
    private @Nullable Material loaded;

    MaterialEntry(String name, JsonValue value) {
        this(Material.builder().name(name).build(), value, false);
    }

    private MaterialEntry(Material base, JsonValue value, boolean takesNull) {
        this.base = base;
        keys = SceneKeys.MATERIAL.of(value).notBoth("thinWalled", "thickness");
        builder = base.toBuilder();
        set(keys, "label", JsonValue::asString, builder::label);
        set(keys, "baseColor", Colors::read, builder::baseColor);
        set(keys, "metallic", JsonValue::asFloat, builder::metallic);
        set(keys, "roughness", JsonValue::asFloat, builder::roughness);
        set(keys, "specular", JsonValue::asFloat, builder::specular);
        set(keys, "specularColor", Colors::read, builder::specularColor);
        Rgb emission = keys.optional("emission").map(Colors::read).orElse(base.emission());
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
        value.checked(() -> new LayerKeys(keys, base, Map.of()).addTo(builder));
        for (TextureRole role : TextureRole.values()) {
            keys.optional(role.key)
                    .filter(texture -> !(takesNull && texture.isNull()))
                    .ifPresent(texture -> textures.put(role, TextureEntry.read(texture)));
        }
    }

    /** Checks some keys now, and replaces them in any material later. A texture that is {@code null} is removed. Each file is read once. */
    public static UnaryOperator<Material> editOf(JsonValue keys, ProgressListener listener) {
        new MaterialEntry(Material.DEFAULT, keys, true).locate();
        Map<Path, Bitmap> bitmaps = new ConcurrentHashMap<>();
        return base -> new MaterialEntry(base, keys, true)
                .load(file -> bitmaps.computeIfAbsent(file, added -> Bitmap.load(file, listener)));
    }

    /** Fails if a texture's file is missing. */
    void locate() {
        textures.values().forEach(texture -> texture.file().asFile());
    }

    /** The same material every time. */
    Material load(Function<Path, Bitmap> bitmaps) {
        if (loaded == null) {
            Map<TextureRole, Texture> maps = new EnumMap<>(TextureRole.class);
            for (TextureRole role : TextureRole.values()) {
                if (keys.optional(role.key).isEmpty()) {
                    Optional.ofNullable(role.getter.apply(base)).ifPresent(texture -> maps.put(role, texture));
                }
            }
            textures.forEach((role, texture) -> maps.put(role, texture.load(bitmaps)));
            loaded = new LayerKeys(keys, base, maps)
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
