package org.niftrace.formats.internal.assimp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Clearcoat;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Sheen;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.ScalarMap;
import org.niftrace.formats.internal.geometry.TexturePacker;
import org.niftrace.formats.internal.geometry.UvBounds;

/**
 * The maps that glTF has only as channels of other textures. {@link AssimpProcess} opens no image, so each travels in
 * the place of a glTF texture that these formats lack, and is packed once it is decoded.
 */
enum SeparateMap {
    OPACITY("KHR_materials_specular", "specularTexture"),

    /** Opaque where it is black, unless it has alpha. */
    TRANSPARENCY("KHR_materials_specular", "specularColorTexture"),
    ROUGHNESS("KHR_materials_clearcoat", "clearcoatRoughnessTexture"),
    METALLIC("KHR_materials_clearcoat", "clearcoatTexture"),

    /** The colour texture, where its alpha counts although no opacity map names it. */
    COLOR_ALPHA("KHR_materials_sheen", "sheenColorTexture");

    final String extension;
    final String key;

    SeparateMap(String extension, String key) {
        this.extension = extension;
        this.key = key;
    }

    /** The scene with each of these maps where a material has it. */
    static Scene packAll(Scene scene, Consumer<String> unsupported) {
        TexturePacker packer = new TexturePacker(unsupported);
        Map<Material, Material> materials = new HashMap<>();
        Map<Material, UvBounds> bounds = new HashMap<>();
        Map<SceneObject, SceneObject> objects = new HashMap<>();
        for (SceneObject object : scene.objects()) {
            List<Material> slots = object.materials().stream()
                    .map(slot -> materials.computeIfAbsent(
                            slot, material -> pack(material, packer, () -> boundsOf(material, scene, bounds))))
                    .toList();
            objects.put(object, SceneObject.of(object.name(), object.mesh(), slots));
        }
        return scene.withEachReplaced(
                instance -> List.of(instance.withObject(Objects.requireNonNull(objects.get(instance.object())))));
    }

    private static Material pack(Material carrier, TexturePacker packer, Supplier<UvBounds> bounds) {
        Material material = carrier.toBuilder()
                .specularTexture(null)
                .specularColorTexture(null)
                .clearcoat(Clearcoat.NONE)
                .sheen(Sheen.NONE)
                .build();
        for (SeparateMap map : values()) {
            Texture texture = map.in(carrier);
            if (texture != null) {
                material = map.pack(material, texture, packer, bounds);
            }
        }
        return material;
    }

    private @Nullable Texture in(Material carrier) {
        return switch (this) {
            case OPACITY -> carrier.specularTexture();
            case TRANSPARENCY -> carrier.specularColorTexture();
            case ROUGHNESS -> carrier.clearcoat().roughnessTexture();
            case METALLIC -> carrier.clearcoat().texture();
            case COLOR_ALPHA -> carrier.sheen().colorTexture();
        };
    }

    private Material pack(Material material, Texture texture, TexturePacker packer, Supplier<UvBounds> bounds) {
        return switch (this) {
            case OPACITY, TRANSPARENCY -> {
                ScalarMap map = ScalarMap.opacity(texture, material.baseColorTexture());
                boolean inverted = this == TRANSPARENCY && map.channel() == ScalarMap.Channel.GRAY;
                yield packer.withOpacity(
                        material, inverted ? new ScalarMap(texture, ScalarMap.Channel.INVERTED_GRAY) : map, bounds);
            }
            case ROUGHNESS -> packer.withRoughness(material, new ScalarMap(texture, ScalarMap.Channel.GRAY), bounds);
            case METALLIC -> packer.withMetallic(material, new ScalarMap(texture, ScalarMap.Channel.GRAY), bounds);
            case COLOR_ALPHA -> packer.withAlphaOfColors(material);
        };
    }

    /** Fills {@code known} with every material's bounds at the first call. */
    private static UvBounds boundsOf(Material material, Scene scene, Map<Material, UvBounds> known) {
        if (known.isEmpty()) {
            for (SceneObject object : scene.objects()) {
                List<UvBounds> slots = UvBounds.ofSlots(object.mesh());
                for (int slot = 0; slot < slots.size(); slot++) {
                    known.merge(object.materials().get(slot), slots.get(slot), UvBounds::union);
                }
            }
        }
        return known.getOrDefault(material, UvBounds.EMPTY);
    }
}
