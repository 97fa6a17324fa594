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
    /** What Assimp calls the material that it makes up for a mesh without one. */
    static final String DEFAULT_NAME = "DefaultMaterial";

    private static final List<Float> WHITE = List.of(1f, 1f, 1f);
    private static final List<Float> GRAY =
            Collections.nCopies(3, Material.DEFAULT.baseColor().max());
    private static final List<Map.Entry<Integer, String>> UNSUPPORTED_MAPS = List.of(
            Map.entry(Assimp.aiTextureType_SPECULAR, "specular maps"),
            Map.entry(Assimp.aiTextureType_HEIGHT, "bump maps"),
            Map.entry(Assimp.aiTextureType_DISPLACEMENT, "displacement maps"),
            Map.entry(Assimp.aiTextureType_REFLECTION, "reflection maps"));

    /** Assimp takes the texture of this FBX property for a metallic map, which only Blender means by it. */
    private static final String REFLECTION_FACTOR_MAP = "$raw.ReflectionFactor|file";

    private final List<AIMaterial> sources;
    private final Origin origin;
    private final GlbBuilder result;
    private final TextureTranslator textures;
    private final Map<Use, Integer> indices = new HashMap<>();

    MaterialTranslator(AIScene scene, Origin origin, GlbBuilder result) {
        sources = Natives.list(scene.mMaterials(), AIMaterial::create);
        this.origin = origin;
        this.result = result;
        textures = new TextureTranslator(scene, result);
    }

    /** Where a mesh has no material, its vertex colours alone are its albedo. */
    int indexOf(int index, boolean hasVertexColors) {
        MaterialProperties source = new MaterialProperties(sources.get(index));
        boolean white = hasVertexColors
                && source.name().equals(DEFAULT_NAME)
                && colorMap(source).isEmpty();
        return indices.computeIfAbsent(
                new Use(index, white), added -> result.add("materials", white ? white() : material(source)));
    }

    private static Map<String, Object> white() {
        return Map.of("pbrMetallicRoughness", surface(WHITE, 1, 0, Material.DEFAULT.roughness()), "doubleSided", true);
    }

    private Map<String, Object> material(MaterialProperties source) {
        Optional<Integer> colorMap = colorMap(source);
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
        float metallic = source.number(Assimp.AI_MATKEY_METALLIC_FACTOR)
                .or(() -> source.number(Assimp.AI_MATKEY_REFLECTIVITY).filter(reflectivity -> origin.isBlender()))
                .orElse(0f);
        Map<String, Object> surface = surface(color, alpha, metallic, roughness(source));
        colorMap.ifPresent(type -> surface.put("baseColorTexture", textures.reference(source, type)));

        Map<String, Object> material = new HashMap<>(Map.of("pbrMetallicRoughness", surface));
        material.put("name", source.name().equals(DEFAULT_NAME) ? "" : source.name());
        material.put("doubleSided", source.number(Assimp.AI_MATKEY_TWOSIDED).orElse(0f) != 0);
        material.put("extensions", separateMaps(source));
        material.put("alphaMode", alpha < 1 ? "BLEND" : "OPAQUE");
        firstMap(source, Assimp.aiTextureType_NORMALS, Assimp.aiTextureType_NORMAL_CAMERA)
                .ifPresent(type -> material.put("normalTexture", textures.reference(source, type)));
        source.color(Assimp.AI_MATKEY_COLOR_EMISSIVE).ifPresent(emission -> material.put("emissiveFactor", emission));
        // Blender's strength comes multiplied into the colour that its map replaces.
        float strength = source.color(Assimp.AI_MATKEY_COLOR_EMISSIVE)
                .map(Collections::max)
                .filter(brightest -> origin.isBlender() && brightest > 0)
                .orElse(1f);
        firstMap(source, Assimp.aiTextureType_EMISSIVE, Assimp.aiTextureType_EMISSION_COLOR)
                .ifPresent(type -> material.putAll(Map.of(
                        "emissiveTexture",
                        textures.reference(source, type),
                        "emissiveFactor",
                        Collections.nCopies(3, strength))));
        UNSUPPORTED_MAPS.stream()
                .filter(map -> source.texture(map.getKey()).isPresent())
                .forEach(map -> result.addUnsupported(map.getValue()));
        return material;
    }

    private Map<String, Map<String, Object>> separateMaps(MaterialProperties source) {
        Map<String, Map<String, Object>> extensions = new HashMap<>();
        for (SeparateMap map : SeparateMap.values()) {
            typeOf(map, source)
                    .ifPresent(type -> extensions
                            .computeIfAbsent(map.extension, added -> new HashMap<>())
                            .put(map.key, textures.reference(source, type)));
        }
        if (!origin.isBlender()
                && source.texture(Assimp.aiTextureType_SHININESS).isPresent()) {
            result.addUnsupported("glossiness maps");
        }
        if (hasReflectionMap(source)) {
            result.addUnsupported("reflection maps");
        }
        return extensions;
    }

    private Optional<Integer> typeOf(SeparateMap map, MaterialProperties source) {
        return switch (map) {
            case OPACITY -> firstMap(source, Assimp.aiTextureType_OPACITY);
            case TRANSPARENCY ->
                firstMap(source, ColladaText.TRANSPARENCY_TEXTURE).filter(type -> !origin.isFbx());
            case ROUGHNESS ->
                firstMap(
                        source,
                        origin.isBlender() ? Assimp.aiTextureType_SHININESS : Assimp.aiTextureType_DIFFUSE_ROUGHNESS);
            case METALLIC -> firstMap(source, Assimp.aiTextureType_METALNESS).filter(type -> !hasReflectionMap(source));
            // Blender's FBX names the colour texture as the opacity map wherever it uses that texture's alpha.
            case COLOR_ALPHA ->
                colorMap(source)
                        .filter(type -> !(origin.isBlender() && origin.isFbx())
                                && typeOf(SeparateMap.OPACITY, source).isEmpty()
                                && typeOf(SeparateMap.TRANSPARENCY, source).isEmpty());
        };
    }

    private boolean hasReflectionMap(MaterialProperties source) {
        return !origin.isBlender() && source.has(REFLECTION_FACTOR_MAP);
    }

    private static Optional<Integer> colorMap(MaterialProperties source) {
        return firstMap(source, Assimp.aiTextureType_BASE_COLOR, Assimp.aiTextureType_DIFFUSE);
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

    private record Use(int source, boolean white) {}
}
