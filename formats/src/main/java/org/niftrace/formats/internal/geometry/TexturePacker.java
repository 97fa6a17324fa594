package org.niftrace.formats.internal.geometry;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Texture;
import org.niftrace.formats.internal.geometry.ScalarMap.Channel;

/**
 * Packs the separate maps of older formats into the textures that a {@link Material} has: opacity into the colours'
 * alpha, and roughness and metalness into one. Maps that are placed differently are resampled.
 */
public final class TexturePacker {
    private static final int FULL = 0xFF;
    private static final Texture WHITE = Texture.of(Bitmap.of(1, 1, new int[] {-1}));

    /** A resampled bitmap is no larger than this, or than its sources. */
    private static final int MAX_SIDE = 4096;

    /** JPEG noise leaves an opacity this near to 0 or to 255. */
    private static final int NOISE = 8;

    private final Consumer<String> unsupported;
    private final Map<Packing, Bitmap> packed = new HashMap<>();
    private final Map<Bitmap, BitSet> alphaLevels = new HashMap<>();

    /** What cannot be packed without loss is described to {@code unsupported}. */
    public TexturePacker(Consumer<String> unsupported) {
        this.unsupported = unsupported;
    }

    /** Multiplies the alpha by a map. The bounds are those of the material's triangles, and seldom asked for. */
    public Material withOpacity(Material material, ScalarMap opacity, Supplier<UvBounds> bounds) {
        Texture colors = Objects.requireNonNullElse(material.baseColorTexture(), WHITE);
        boolean isPacked =
                opacity.channel() == Channel.ALPHA && opacity.texture().equals(colors);
        return withAlphaOf(material, isPacked ? colors : pack(colors, opacity, Channel.ALPHA, bounds));
    }

    /** Multiplies the alpha by the colour texture's. An image that is clear all over has an unused channel instead. */
    public Material withAlphaOfColors(Material material) {
        Texture colors = material.baseColorTexture();
        boolean knownOpaque = colors != null
                && BitmapInternals.get()
                        .tilesOf(colors.bitmap())
                        .filter(level -> level.source.opaque())
                        .isPresent();
        return colors == null || knownOpaque || alphaLevelsOf(colors).length() <= 1
                ? material
                : withAlphaOf(material, colors);
    }

    /** The map takes the place of the material's roughness. */
    public Material withRoughness(Material material, ScalarMap map, Supplier<UvBounds> bounds) {
        return withSurfaceMap(material, map, Channel.GREEN, bounds).roughness(1).build();
    }

    /** The map takes the place of the material's metalness. */
    public Material withMetallic(Material material, ScalarMap map, Supplier<UvBounds> bounds) {
        return withSurfaceMap(material, map, Channel.BLUE, bounds).metallic(1).build();
    }

    private Material.Builder withSurfaceMap(
            Material material, ScalarMap map, Channel target, Supplier<UvBounds> bounds) {
        Texture others = Objects.requireNonNullElse(material.metallicRoughnessTexture(), WHITE);
        return material.toBuilder().metallicRoughnessTexture(pack(others, map, target, bounds));
    }

    /** A mask is cheaper to trace than blending, and is enough where each texel is either clear or opaque. */
    private Material withAlphaOf(Material material, Texture colors) {
        BitSet levels = alphaLevelsOf(colors);
        Material.Builder result = material.toBuilder().baseColorTexture(colors);
        if (material.alphaMode() == Material.AlphaMode.BLEND
                || !levels.get(NOISE, FULL - NOISE).isEmpty()) {
            result.alphaMode(Material.AlphaMode.BLEND);
        } else if (levels.nextSetBit(0) < NOISE) {
            result.alphaMode(Material.AlphaMode.MASK);
        }
        return result.build();
    }

    private BitSet alphaLevelsOf(Texture texture) {
        return alphaLevels.computeIfAbsent(texture.bitmap(), bitmap -> {
            BitSet levels = new BitSet();
            ScalarMap.texels(bitmap).forEach(texel -> levels.set(ScalarMap.level(texel, Channel.ALPHA)));
            return levels;
        });
    }

    /** The base texture with one channel replaced by the map. */
    private Texture pack(Texture base, ScalarMap map, Channel target, Supplier<UvBounds> bounds) {
        Texture added = map.texture();
        Texture leading = base.equals(WHITE) ? added : base;
        if (leading.coordinateSet() != added.coordinateSet()) {
            unsupported.accept("an opacity, roughness or metallic map with texture coordinates of its own");
        }
        TextureAxis alongU =
                join(TextureAxis.alongU(base), TextureAxis.alongU(added), bounds, UvBounds::minU, UvBounds::maxU);
        TextureAxis alongV =
                join(TextureAxis.alongV(base), TextureAxis.alongV(added), bounds, UvBounds::minV, UvBounds::maxV);
        return new Texture(
                packed.computeIfAbsent(new Packing(base, map, target, alongU, alongV), Packing::toBitmap),
                alongU.wrap(),
                alongV.wrap(),
                leading.smooth(),
                leading.coordinateSet(),
                new Texture.Transform(
                        (float) alongU.scale(), 0, (float) alongU.offset(), 0, (float) alongV.scale(), (float)
                                alongV.offset()));
    }

    private TextureAxis join(
            TextureAxis first,
            TextureAxis second,
            Supplier<UvBounds> bounds,
            ToDoubleFunction<UvBounds> min,
            ToDoubleFunction<UvBounds> max) {
        TextureAxis joined = first.sharedWith(second)
                .orElseGet(
                        () -> first.covering(second, min.applyAsDouble(bounds.get()), max.applyAsDouble(bounds.get())));

        int limit = Math.max(MAX_SIDE, Math.max(first.texels(), second.texels())) + TextureAxis.MAX_MARGIN;
        if (joined.texels() > limit) {
            unsupported.accept("the full detail of maps that are scaled very differently");
        }
        return joined.withAtMost(limit);
    }

    private record Packing(Texture base, ScalarMap map, Channel target, TextureAxis alongU, TextureAxis alongV) {
        Bitmap toBitmap() {
            Resampler kept = new Resampler(base, alongU, alongV);
            Resampler added = new Resampler(map.texture(), alongU, alongV);
            int shift = ScalarMap.shiftOf(target);
            int width = alongU.texels();
            int[] texels = new int[width * alongV.texels()];
            Arrays.setAll(texels, index -> {
                int level = ScalarMap.level(added.get(index % width, index / width), map.channel());
                return (kept.get(index % width, index / width) & ~(FULL << shift)) | (level << shift);
            });
            return Bitmap.of(width, alongV.texels(), texels);
        }
    }
}
