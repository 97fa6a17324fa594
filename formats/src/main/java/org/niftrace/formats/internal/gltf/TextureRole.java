package org.niftrace.formats.internal.gltf;

import java.util.Optional;

/** What a material uses a texture for, and where it names that texture. */
enum TextureRole {
    BASE_COLOR,
    METALLIC_ROUGHNESS,
    SPECULAR_GLOSSINESS,
    NORMAL,
    EMISSION,
    TRANSMISSION,
    SPECULAR,
    SPECULAR_COLOR,
    CLEARCOAT,
    CLEARCOAT_ROUGHNESS,
    CLEARCOAT_NORMAL,
    SHEEN_COLOR,
    SHEEN_ROUGHNESS,
    IRIDESCENCE,
    IRIDESCENCE_THICKNESS,
    ANISOTROPY;

    /** The material's reference to its texture in this role. */
    Optional<Entry> in(Entry material) {
        Optional<Entry> glossy = material.extension(Extensions.GLOSSINESS);
        Optional<Entry> metallic = material.child("pbrMetallicRoughness").filter(found -> glossy.isEmpty());
        return switch (this) {
            case BASE_COLOR ->
                glossy.flatMap(found -> found.child("diffuseTexture"))
                        .or(() -> metallic.flatMap(found -> found.child("baseColorTexture")));
            case METALLIC_ROUGHNESS -> metallic.flatMap(found -> found.child("metallicRoughnessTexture"));
            case SPECULAR_GLOSSINESS -> in(material, Extensions.GLOSSINESS, "specularGlossinessTexture");
            case NORMAL -> material.child("normalTexture");
            case EMISSION -> material.child("emissiveTexture");
            case TRANSMISSION -> in(material, Extensions.TRANSMISSION, "transmissionTexture");
            case SPECULAR -> in(material, Extensions.SPECULAR, "specularTexture");
            case SPECULAR_COLOR -> in(material, Extensions.SPECULAR, "specularColorTexture");
            case CLEARCOAT -> in(material, Extensions.CLEARCOAT, "clearcoatTexture");
            case CLEARCOAT_ROUGHNESS -> in(material, Extensions.CLEARCOAT, "clearcoatRoughnessTexture");
            case CLEARCOAT_NORMAL -> in(material, Extensions.CLEARCOAT, "clearcoatNormalTexture");
            case SHEEN_COLOR -> in(material, Extensions.SHEEN, "sheenColorTexture");
            case SHEEN_ROUGHNESS -> in(material, Extensions.SHEEN, "sheenRoughnessTexture");
            case IRIDESCENCE -> in(material, Extensions.IRIDESCENCE, "iridescenceTexture");
            case IRIDESCENCE_THICKNESS -> in(material, Extensions.IRIDESCENCE, "iridescenceThicknessTexture");
            case ANISOTROPY -> in(material, Extensions.ANISOTROPY, "anisotropyTexture");
        };
    }

    /** Whether red, green and blue are sRGB. */
    boolean isColor() {
        return switch (this) {
            case BASE_COLOR, SPECULAR_GLOSSINESS, EMISSION, SPECULAR_COLOR, SHEEN_COLOR -> true;
            default -> false;
        };
    }

    boolean isNormal() {
        return this == NORMAL || this == CLEARCOAT_NORMAL;
    }

    /** The factor on the x and y of a normal texture in this role. */
    float scaleIn(Entry material) {
        return in(material).map(found -> found.number("scale", 1)).orElse(1f);
    }

    private static Optional<Entry> in(Entry material, String extension, String key) {
        return material.extension(extension).flatMap(found -> found.child(key));
    }
}
