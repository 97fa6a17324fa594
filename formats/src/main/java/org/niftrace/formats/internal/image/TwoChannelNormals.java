package org.niftrace.formats.internal.image;

import java.util.stream.IntStream;
import org.niftrace.core.image.Bitmap;

/** Normal maps that store only X and Y, which compress better. Z follows from the normal's unit length. */
public final class TwoChannelNormals {
    private static final int MAX_LEVEL = 0xFF;
    private static final float MIDDLE = MAX_LEVEL / 2f;

    /** How far lossy compression may move a channel from gray or from zero. */
    private static final int NOISE = 8;

    private TwoChannelNormals() {}

    /**
     * Completes a normal map that has no blue, or is gray with alpha, since not every file says that it has two channels. Any
     * other is returned as it is.
     */
    public static Bitmap completed(Bitmap map) {
        if (map.depth() != Bitmap.Depth.UINT8) {
            return map;
        }
        boolean inGreen = texels(map).allMatch(texel -> level(texel, 2) <= NOISE);
        boolean inAlpha = texels(map).allMatch(TwoChannelNormals::isGray)
                && texels(map).anyMatch(texel -> level(texel, 3) < MAX_LEVEL - NOISE);
        int second = inAlpha ? 3 : 1;
        if ((!inGreen && !inAlpha)
                || texels(map).allMatch(texel -> squaredZ(level(texel, 0), level(texel, second)) < 0)) {
            return map;
        }
        return Bitmap.of(
                map.width(),
                map.height(),
                texels(map)
                        .map(texel -> texel(level(texel, 0), level(texel, second)))
                        .toArray());
    }

    /** The opaque texel with these levels of X and Y. */
    static int texel(int red, int green) {
        int blue = Math.round(MIDDLE * (1 + (float) Math.sqrt(Math.max(0, squaredZ(red, green)))));
        return red | (green << 8) | (blue << 16) | (MAX_LEVEL << 24);
    }

    /** Negative if the two are no part of a unit vector. */
    private static float squaredZ(int red, int green) {
        float x = red / MIDDLE - 1;
        float y = green / MIDDLE - 1;
        return 1 - x * x - y * y;
    }

    private static boolean isGray(int texel) {
        return Math.abs(level(texel, 0) - level(texel, 1)) <= NOISE
                && Math.abs(level(texel, 0) - level(texel, 2)) <= NOISE;
    }

    private static int level(int texel, int channel) {
        return (texel >>> (Byte.SIZE * channel)) & MAX_LEVEL;
    }

    private static IntStream texels(Bitmap map) {
        return IntStream.range(0, map.wordCount()).map(map::word);
    }
}
