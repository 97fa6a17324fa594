package org.niftrace.scenes.internal.scenefile;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;

/** A material's textures, each with its key. */
@SuppressWarnings("ImmutableEnumChecker") // No accessor has any state.
enum TextureRole {
    BASE_COLOR("baseColorTexture", Material::baseColorTexture),
    METALLIC_ROUGHNESS("metallicRoughnessTexture", Material::metallicRoughnessTexture),
    NORMAL("normalTexture", Material::normalTexture),
    EMISSION("emissionTexture", Material::emissionTexture),
    TRANSMISSION("transmissionTexture", Material::transmissionTexture),
    SPECULAR("specularTexture", Material::specularTexture),
    SPECULAR_COLOR("specularColorTexture", Material::specularColorTexture),
    CLEARCOAT("clearcoatTexture", material -> material.clearcoat().texture()),
    CLEARCOAT_ROUGHNESS(
            "clearcoatRoughnessTexture", material -> material.clearcoat().roughnessTexture()),
    CLEARCOAT_NORMAL("clearcoatNormalTexture", material -> material.clearcoat().normalTexture()),
    SHEEN_COLOR("sheenColorTexture", material -> material.sheen().colorTexture()),
    SHEEN_ROUGHNESS("sheenRoughnessTexture", material -> material.sheen().roughnessTexture()),
    IRIDESCENCE("iridescenceTexture", material -> material.iridescence().texture()),
    IRIDESCENCE_THICKNESS(
            "iridescenceThicknessTexture", material -> material.iridescence().thicknessTexture()),
    ANISOTROPY("anisotropyTexture", material -> material.anisotropy().texture());

    final String key;
    final Function<Material, @Nullable Texture> getter;

    TextureRole(String key, Function<Material, @Nullable Texture> getter) {
        this.key = key;
        this.getter = getter;
    }
}
