package org.niftrace.scenes.internal.scenefile;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

/** A material's textures, each with its key. */
@SuppressWarnings("ImmutableEnumChecker") // No accessor has any state.
enum TextureRole {
    BASE_COLOR("baseColorTexture", Material::baseColorTexture, Material.Builder::baseColorTexture),
    METALLIC_ROUGHNESS(
            "metallicRoughnessTexture", Material::metallicRoughnessTexture, Material.Builder::metallicRoughnessTexture),
    NORMAL("normalTexture", Material::normalTexture, Material.Builder::normalTexture),
    EMISSION("emissionTexture", Material::emissionTexture, Material.Builder::emissionTexture),
    TRANSMISSION("transmissionTexture", Material::transmissionTexture, Material.Builder::transmissionTexture);

    final String key;
    final Function<Material, @Nullable Texture> getter;
    final BiConsumer<Material.Builder, Texture> setter;

    TextureRole(
            String key, Function<Material, @Nullable Texture> getter, BiConsumer<Material.Builder, Texture> setter) {
        this.key = key;
        this.getter = getter;
        this.setter = setter;
    }
}
