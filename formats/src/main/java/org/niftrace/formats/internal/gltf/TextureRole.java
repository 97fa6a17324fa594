package org.niftrace.formats.internal.gltf;

import java.util.Optional;

/** What a material uses a texture for, and where it names that texture. */
enum TextureRole {
    BASE_COLOR,
    METALLIC_ROUGHNESS,
    NORMAL,
    EMISSION,
    TRANSMISSION;

    /** The material's reference to its texture in this role. */
    Optional<Entry> in(Entry material) {
        Optional<Entry> glossy = material.extension(Extensions.GLOSSINESS);
        Optional<Entry> metallic = material.child("pbrMetallicRoughness").filter(found -> glossy.isEmpty());
        return switch (this) {
            case BASE_COLOR ->
                glossy.flatMap(found -> found.child("diffuseTexture"))
                        .or(() -> metallic.flatMap(found -> found.child("baseColorTexture")));
            case METALLIC_ROUGHNESS -> metallic.flatMap(found -> found.child("metallicRoughnessTexture"));
            case NORMAL -> material.child("normalTexture");
            case EMISSION -> material.child("emissiveTexture");
            case TRANSMISSION ->
                material.extension(Extensions.TRANSMISSION).flatMap(found -> found.child("transmissionTexture"));
        };
    }
}
