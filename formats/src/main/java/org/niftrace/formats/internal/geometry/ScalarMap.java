package org.niftrace.formats.internal.geometry;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.scene.Texture;

/** A texture that gives one number, such as opacity or roughness. */
public record ScalarMap(Texture texture, Channel channel) {
    private static final int FULL = 0xFF;

    /** Which part of a texel is the number. */
    public enum Channel {
        RED,
        GREEN,
        BLUE,
        ALPHA,
        GRAY,
        INVERTED_GRAY
    }

    /**
     * An opacity map is its image's alpha if it has any, and else its gray level. But exporters name the colour texture
     * as the opacity map whether or not it has alpha, and its colours are then no opacity.
     */
    public static ScalarMap opacity(Texture map, @Nullable Texture colors) {
        boolean isColors = colors != null
                && colors.bitmap().equals(map.bitmap())
                && texels(map.bitmap()).anyMatch(texel -> ((texel ^ (texel >>> Byte.SIZE)) & 0xFFFF) != 0);
        boolean hasAlpha = texels(map.bitmap()).anyMatch(texel -> level(texel, Channel.ALPHA) != FULL);
        return new ScalarMap(map, isColors || hasAlpha ? Channel.ALPHA : Channel.GRAY);
    }

    /** All texels of a bitmap, row by row. */
    public static IntStream texels(Bitmap bitmap) {
        return IntStream.range(0, bitmap.width() * bitmap.height())
                .map(index -> bitmap.get(index % bitmap.width(), index / bitmap.width()));
    }

    /** From 0 to 255. */
    static int level(int texel, Channel channel) {
        return switch (channel) {
            case RED, GREEN, BLUE, ALPHA -> (texel >>> shiftOf(channel)) & FULL;
            case GRAY -> (level(texel, Channel.RED) + level(texel, Channel.GREEN) + level(texel, Channel.BLUE)) / 3;
            case INVERTED_GRAY -> FULL - level(texel, Channel.GRAY);
        };
    }

    static int shiftOf(Channel stored) {
        return switch (stored) {
            case RED -> 0;
            case GREEN -> Byte.SIZE;
            case BLUE -> 2 * Byte.SIZE;
            default -> 3 * Byte.SIZE;
        };
    }
}
