package org.niftrace.core.internal.scene;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.joml.Vector4f;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.image.TiledLevel;

/**
 * The coarser levels of a bitmap, each half the size of the one before, averaged in linear light. They are made when first
 * asked for, and live as long as the bitmap.
 */
public final class Mips {
    private static final Map<Bitmap, Mips> OF_COLORS = Collections.synchronizedMap(new WeakHashMap<>());
    private static final Map<Bitmap, Mips> OF_DATA = Collections.synchronizedMap(new WeakHashMap<>());

    /** Linear light is counted in this many steps, of which the darkest sRGB level has five. */
    private static final int STEPS = 1 << 14;

    private static final int[] STEP_OF_LEVEL = new int[256];
    private static final byte[] LEVEL_OF_STEP = new byte[STEPS + 1];
    private static final int EVEN_BYTES = 0x00FF00FF;

    static {
        Arrays.setAll(STEP_OF_LEVEL, level -> Math.round(Srgb.decodeByte(level) * STEPS));
        for (int step = 0, level = 0; step <= STEPS; step++) {
            level += level < 255 && 2 * step > STEP_OF_LEVEL[level] + STEP_OF_LEVEL[level + 1] ? 1 : 0;
            LEVEL_OF_STEP[step] = (byte) level;
        }
    }

    private final List<Bitmap> levels = new ArrayList<>();

    private Mips() {}

    /** From level 1 to the one of a single texel. {@code srgb} tells how red, green and blue are encoded. */
    public static List<Bitmap> of(Bitmap bitmap, boolean srgb) {
        Optional<TiledLevel> tiled = BitmapInternals.get().tilesOf(bitmap);
        if (srgb && tiled.isPresent()) {
            return tiled.get().mips;
        }
        return (srgb ? OF_COLORS : OF_DATA)
                .computeIfAbsent(bitmap, key -> new Mips())
                .levelsOf(bitmap, srgb);
    }

    private synchronized List<Bitmap> levelsOf(Bitmap bitmap, boolean srgb) {
        Bitmap level = levels.isEmpty() ? bitmap : levels.get(levels.size() - 1);
        while (level.width() > 1 || level.height() > 1) {
            level = level.depth() == Bitmap.Depth.UINT8 ? halve(level, srgb) : halveDeep(level, srgb);
            levels.add(level);
        }
        return Collections.unmodifiableList(levels);
    }

    /** The next level of a bitmap of bytes. */
    public static Bitmap halve(Bitmap source, boolean srgb) {
        int width = Math.max(source.width() / 2, 1);
        int height = Math.max(source.height() / 2, 1);
        int[] texels = new int[width * height];
        for (int y = 0; y < height; y++) {
            if (source.width() == 2 * width && source.height() == 2 * height) {
                halveRow(source, y, srgb, texels);
            } else {
                for (int x = 0; x < width; x++) {
                    texels[y * width + x] = boxFilter(source, x, y, width, height, srgb);
                }
            }
        }
        return BitmapInternals.get().wrap(width, height, texels);
    }

    private static void halveRow(Bitmap source, int y, boolean srgb, int[] texels) {
        int width = source.width() / 2;
        for (int x = 0; x < width; x++) {
            int first = source.get(2 * x, 2 * y);
            int second = source.get(2 * x + 1, 2 * y);
            int third = source.get(2 * x, 2 * y + 1);
            int fourth = source.get(2 * x + 1, 2 * y + 1);
            // Ties are rounded down and up in turn, so that the levels do not get brighter.
            int rounding = 0x00010001 << ((x + y) & 1);
            int texel = meanOfEvenBytes(first >>> 8, second >>> 8, third >>> 8, fourth >>> 8, rounding) << 8;
            if (srgb) {
                texel = (texel & 0xFF000000)
                        | meanOfLight(first, second, third, fourth, 0)
                        | meanOfLight(first, second, third, fourth, 8)
                        | meanOfLight(first, second, third, fourth, 16);
            } else {
                texel |= meanOfEvenBytes(first, second, third, fourth, rounding);
            }
            texels[y * width + x] = texel;
        }
    }

    private static int meanOfEvenBytes(int first, int second, int third, int fourth, int rounding) {
        int sum = (first & EVEN_BYTES) + (second & EVEN_BYTES) + (third & EVEN_BYTES) + (fourth & EVEN_BYTES);
        return ((sum + rounding) >>> 2) & EVEN_BYTES;
    }

    private static int meanOfLight(int first, int second, int third, int fourth, int shift) {
        int sum = STEP_OF_LEVEL[(first >>> shift) & 0xFF]
                + STEP_OF_LEVEL[(second >>> shift) & 0xFF]
                + STEP_OF_LEVEL[(third >>> shift) & 0xFF]
                + STEP_OF_LEVEL[(fourth >>> shift) & 0xFF];
        return (LEVEL_OF_STEP[(sum + 2) >>> 2] & 0xFF) << shift;
    }

    /** One texel of a level of this size. Along an odd side, it covers parts of three. */
    private static int boxFilter(Bitmap source, int x, int y, int width, int height, boolean srgb) {
        int texel = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
            boolean isLight = srgb && shift < 24;
            float mean = 0;
            for (int row = 2 * y; row < Math.min(2 * y + 3, source.height()); row++) {
                float rowShare = share(row, source.height(), y, height);
                for (int column = 2 * x; column < Math.min(2 * x + 3, source.width()); column++) {
                    int level = (source.get(column, row) >>> shift) & 0xFF;
                    mean += rowShare
                            * share(column, source.width(), x, width)
                            * (isLight ? STEP_OF_LEVEL[level] : level);
                }
            }
            int rounded = (int) Math.rint(mean);
            texel |= (isLight ? LEVEL_OF_STEP[rounded] & 0xFF : rounded) << shift;
        }
        return texel;
    }

    /** Floats are cut off at 1 first, as they are in the look-ups that use mips. */
    private static Bitmap halveDeep(Bitmap source, boolean srgb) {
        int width = Math.max(source.width() / 2, 1);
        int height = Math.max(source.height() / 2, 1);
        float[] means = new float[Bitmap.CHANNELS * width * height];
        Vector4f mean = new Vector4f();
        for (int texel = 0; texel < width * height; texel++) {
            int x = texel % width;
            int y = texel / width;
            mean.zero();
            for (int row = 2 * y; row < Math.min(2 * y + 2 + source.height() % 2, source.height()); row++) {
                float rowShare = share(row, source.height(), y, height);
                for (int column = 2 * x; column < Math.min(2 * x + 2 + source.width() % 2, source.width()); column++) {
                    DeepTexels.add(
                            source, column, row, srgb, 1, rowShare * share(column, source.width(), x, width), mean);
                }
            }
            for (int channel = 0; channel < Bitmap.CHANNELS; channel++) {
                means[Bitmap.CHANNELS * texel + channel] = mean.get(channel);
            }
        }
        return DeepTexels.encode(width, height, means, source, srgb);
    }

    /** Along one axis, how much of a coarse texel a fine one covers. */
    private static float share(long fine, int fineSize, long coarse, int coarseSize) {
        long overlap = Math.min((fine + 1) * coarseSize, (coarse + 1) * fineSize)
                - Math.max(fine * coarseSize, coarse * fineSize);
        return (float) Math.max(overlap, 0) / fineSize;
    }
}
