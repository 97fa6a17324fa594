package org.niftrace.formats.internal.obj;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.ScalarMap;
import org.niftrace.formats.internal.geometry.TextureFiles;
import org.niftrace.formats.internal.geometry.TexturePacker;
import org.niftrace.formats.internal.geometry.UvBounds;

/** Gives MTL materials their maps. Materials with the same maps share the bitmaps. */
final class MtlTextures {
    private static final int FULL = 0xFF;

    /** Blue exceeds red and green by 127 levels in a flat normal map, and by 0 in a gray height map. */
    private static final int MIN_BLUE_EXCESS = 32;

    private final TextureFiles files;
    private final Consumer<String> unsupported;
    private final TexturePacker packer;

    MtlTextures(TextureFiles files, Consumer<String> unsupported) {
        this.files = files;
        this.unsupported = unsupported;
        packer = new TexturePacker(unsupported);
    }

    /** The material with its maps. The bounds are those of its faces. */
    Material apply(MtlMaterial source, Supplier<UvBounds> bounds) {
        Material.Builder builder = source.withoutMaps();
        addEmission(source, builder);
        addNormals(source, builder);
        if (!source.isGlassBySpecification()) {
            addColors(source, builder);
        } else {
            texture(source, "map_kd").ifPresent(builder::baseColorTexture);
        }
        Material material = builder.build();
        Optional<ScalarMap> roughness = scalarMap(source, "map_pr");
        if (roughness.isPresent()) {
            material = packer.withRoughness(material, roughness.get(), bounds);
        }
        Optional<ScalarMap> metallic = scalarMap(source, "map_pm");
        if (metallic.isPresent()) {
            material = packer.withMetallic(material, metallic.get(), bounds);
        }
        return withOpacity(source, material, bounds);
    }

    private void addColors(MtlMaterial source, Material.Builder material) {
        Optional<Texture> texture = texture(source, "map_kd");
        texture.ifPresent(material::baseColorTexture);
        // Some exporters write a black Kd where a map takes its place, and Blender one that it does not use.
        boolean isBlack = source.color("kd", Rgb.BLACK).max() == 0;
        if (texture.isPresent() && (isBlack || source.isFromBlender)) {
            material.baseColor(Rgb.WHITE);
        } else if (source.maps.containsKey("map_kd") && isBlack) {
            material.baseColor(Material.DEFAULT.baseColor());
        }
    }

    private void addEmission(MtlMaterial source, Material.Builder material) {
        Rgb emission = source.color("ke", Rgb.BLACK);
        if (!source.maps.containsKey("map_ke")) {
            material.emission(emission);
        }
        // Without the map that confines it, the emission would light up the whole surface.
        texture(source, "map_ke")
                .ifPresent(texture ->
                        material.emissionTexture(texture).emission(emission.max() == 0 ? Rgb.WHITE : emission));
    }

    /** Exporters write both normal maps and height maps as "bump". */
    private void addNormals(MtlMaterial source, Material.Builder material) {
        String keyword = source.maps.containsKey("norm") ? "norm" : "bump";
        texture(source, keyword).ifPresent(texture -> {
            if (keyword.equals("norm") || isNormalMap(texture.bitmap())) {
                material.normalTexture(texture).normalScale(source.map(keyword).strength());
            } else {
                unsupported.accept("height maps");
            }
        });
    }

    /** Blender names the colour texture as map_d if, and only if, it uses that texture's alpha. */
    private Material withOpacity(MtlMaterial source, Material material, Supplier<UvBounds> bounds) {
        Optional<Texture> mask = texture(source, "map_d");
        if (mask.isEmpty()) {
            return source.isFromBlender ? material : packer.withAlphaOfColors(material);
        }
        Texture colors = material.baseColorTexture();
        if (source.isFromBlender && mask.get().equals(colors)) {
            return packer.withAlphaOfColors(material);
        }
        ScalarMap.Channel channel = source.map("map_d").channel();
        return packer.withOpacity(
                material,
                channel == null ? ScalarMap.opacity(mask.get(), colors) : new ScalarMap(mask.get(), channel),
                bounds);
    }

    private Optional<ScalarMap> scalarMap(MtlMaterial source, String keyword) {
        return texture(source, keyword)
                .map(texture -> new ScalarMap(
                        texture, Objects.requireNonNullElse(source.map(keyword).channel(), ScalarMap.Channel.GRAY)));
    }

    private Optional<Texture> texture(MtlMaterial source, String keyword) {
        return Optional.ofNullable(source.maps.get(keyword))
                .flatMap(map -> files.load(source.library, map.name()).map(map::over));
    }

    private static boolean isNormalMap(Bitmap bitmap) {
        double excess = ScalarMap.texels(bitmap)
                .map(texel -> 2 * ((texel >>> 16) & FULL) - ((texel >>> 8) & FULL) - (texel & FULL))
                .average()
                .orElse(0);
        return excess / 2 > MIN_BLUE_EXCESS;
    }
}
