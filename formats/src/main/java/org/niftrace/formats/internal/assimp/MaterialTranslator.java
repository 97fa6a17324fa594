package org.niftrace.formats.internal.assimp;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.lwjgl.assimp.AIMaterial;
import org.lwjgl.assimp.AIScene;
import org.lwjgl.assimp.Assimp;
import org.niftrace.core.scene.Material;
import org.niftrace.formats.internal.geometry.Phong;

/** Translates each Assimp material, usually a Phong one, to the nearest glTF material. */
final class MaterialTranslator {
    private static final List<Float> WHITE = List.of(1f, 1f, 1f);
    private static final List<Float> GRAY =
            Collections.nCopies(3, Material.DEFAULT.baseColor().max());
    private static final List<Map.Entry<Integer, String>> UNSUPPORTED_MAPS = List.of(
            Map.entry(Assimp.aiTextureType_SPECULAR, "specular maps"),
            Map.entry(Assimp.aiTextureType_SHININESS, "roughness maps"),
            Map.entry(Assimp.aiTextureType_DIFFUSE_ROUGHNESS, "roughness maps"),
            Map.entry(Assimp.aiTextureType_METALNESS, "metallic maps"),
            Map.entry(Assimp.aiTextureType_HEIGHT, "bump maps"),
            Map.entry(Assimp.aiTextureType_DISPLACEMENT, "displacement maps"),
            Map.entry(Assimp.aiTextureType_REFLECTION, "reflection maps"));

    private final List<AIMaterial> sources;
    private final GlbBuilder result;
    private final TextureTranslator textures;
    private final Map<Integer, Integer> indices = new HashMap<>();

    MaterialTranslator(AIScene scene, GlbBuilder result) {
        sources = Natives.list(scene.mMaterials(), AIMaterial::create);
        this.result = result;
        textures = new TextureTranslator(scene, result);
    }

    /** Adds a material like {@link Material#DEFAULT}. */
    int plain() {
        return result.add(
                "materials",
                Map.of("pbrMetallicRoughness", surface(GRAY, 1, 0, Material.DEFAULT.roughness()), "doubleSided", true));
    }

    int indexOf(int source) {
        return indices.computeIfAbsent(
                source, added -> result.add("materials", material(new MaterialProperties(sources.get(source)))));
    }

    private Map<String, Object> material(MaterialProperties source) {
        Optional<Integer> colorMap = firstMap(source, Assimp.aiTextureType_BASE_COLOR, Assimp.aiTextureType_DIFFUSE);
        // In both FBX and COLLADA, a texture replaces the colour instead of multiplying it.
        List<Float> color = colorMap.isPresent()
                ? WHITE
                : source.color(Assimp.AI_MATKEY_BASE_COLOR)
                        .or(() -> source.color(Assimp.AI_MATKEY_COLOR_DIFFUSE))
                        .orElse(GRAY);
        // Exporters disagree on whether 0 or 1 is opaque, and no surface is meant to be invisible.
        float alpha = source.number(Assimp.AI_MATKEY_OPACITY)
                .filter(opacity -> opacity > 0)
                .orElse(1f);
        float metallic = source.number(Assimp.AI_MATKEY_METALLIC_FACTOR).orElse(0f);
        Map<String, Object> surface = surface(color, alpha, metallic, roughness(source));
        colorMap.ifPresent(type -> surface.put("baseColorTexture", textures.reference(source, type)));

        Map<String, Object> material = new HashMap<>(Map.of("pbrMetallicRoughness", surface));
        material.put("doubleSided", source.number(Assimp.AI_MATKEY_TWOSIDED).orElse(0f) != 0);
        boolean masked = isMasked(source, colorMap);
        material.put("alphaMode", alpha < 1 ? "BLEND" : masked ? "MASK" : "OPAQUE");
        firstMap(source, Assimp.aiTextureType_NORMALS, Assimp.aiTextureType_NORMAL_CAMERA)
                .ifPresent(type -> material.put("normalTexture", textures.reference(source, type)));
        source.color(Assimp.AI_MATKEY_COLOR_EMISSIVE).ifPresent(emission -> material.put("emissiveFactor", emission));
        firstMap(source, Assimp.aiTextureType_EMISSIVE, Assimp.aiTextureType_EMISSION_COLOR)
                .ifPresent(type -> material.putAll(
                        Map.of("emissiveTexture", textures.reference(source, type), "emissiveFactor", WHITE)));
        UNSUPPORTED_MAPS.stream()
                .filter(map -> source.texture(map.getKey()).isPresent())
                .forEach(map -> result.addUnsupported(map.getValue()));
        return material;
    }

    private boolean isMasked(MaterialProperties source, Optional<Integer> colorMap) {
        Optional<String> opacity = source.texture(Assimp.aiTextureType_OPACITY);
        boolean masked = opacity.isPresent() && opacity.equals(colorMap.flatMap(source::texture));
        if (opacity.isPresent() && !masked) {
            result.addUnsupported("opacity maps other than the colour texture's alpha");
        }
        return masked;
    }

    private static float roughness(MaterialProperties source) {
        return source.number(Assimp.AI_MATKEY_ROUGHNESS_FACTOR)
                .or(() -> source.number(Assimp.AI_MATKEY_SHININESS).map(Phong::roughness))
                .orElse(Material.DEFAULT.roughness());
    }

    private static Optional<Integer> firstMap(MaterialProperties source, Integer... types) {
        return Stream.of(types).filter(type -> source.texture(type).isPresent()).findFirst();
    }

    private static Map<String, Object> surface(List<Float> color, float alpha, float metallic, float roughness) {
        List<Float> factor = List.of(color.get(0), color.get(1), color.get(2), alpha);
        return new HashMap<>(
                Map.of("baseColorFactor", factor, "metallicFactor", metallic, "roughnessFactor", roughness));
    }
}
