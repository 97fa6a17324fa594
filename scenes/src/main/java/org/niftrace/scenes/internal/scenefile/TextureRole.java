package org.niftrace.scenes.internal.scenefile;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

/** A material's textures, each with its key. */
enum TextureRole {
    BASE_COLOR("baseColorTexture"),
    METALLIC_ROUGHNESS("metallicRoughnessTexture"),
    NORMAL("normalTexture"),
    EMISSION("emissionTexture"),
    TRANSMISSION("transmissionTexture");

    final String key;

    TextureRole(String key) {
        this.key = key;
    }

    @Nullable
    Texture of(Material material) {
        return switch (this) {
            case BASE_COLOR -> material.baseColorTexture();
            case METALLIC_ROUGHNESS -> material.metallicRoughnessTexture();
            case NORMAL -> material.normalTexture();
            case EMISSION -> material.emissionTexture();
            case TRANSMISSION -> material.transmissionTexture();
        };
    }

    Material.Builder set(Material.Builder material, Texture texture) {
        return switch (this) {
            case BASE_COLOR -> material.baseColorTexture(texture);
            case METALLIC_ROUGHNESS -> material.metallicRoughnessTexture(texture);
            case NORMAL -> material.normalTexture(texture);
            case EMISSION -> material.emissionTexture(texture);
            case TRANSMISSION -> material.transmissionTexture(texture);
        };
    }
}
