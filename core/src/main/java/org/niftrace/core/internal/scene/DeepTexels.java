package org.niftrace.core.internal.scene;

import org.joml.Vector4f;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.image.Srgb;

/** The texels of 16-bit and float bitmaps as linear values. {@link Textures} and {@link Mips} have faster code for 8 bits. */
public final class DeepTexels {
    private static final int ALPHA = 3;
    private static final int MAX_LEVEL = 0xFFFF;
    private static final float[] SRGB_LEVELS = levels(true);

    private DeepTexels() {}

    /** The linear value of each level of a 16-bit channel. */
    public static float[] levels(boolean srgb) {
        float[] levels = new float[MAX_LEVEL + 1];
        for (int level = 0; level <= MAX_LEVEL; level++) {
            float stored = level / (float) MAX_LEVEL;
            levels[level] = srgb ? Srgb.decode(stored) : stored;
        }
        return levels;
    }

    /** One channel. {@code srgb} tells how whole numbers encode red, green and blue. */
    static float linear(Bitmap bitmap, int x, int y, int channel, boolean srgb) {
        float stored = bitmap.channel(x, y, channel);
        return isEncoded(bitmap, channel, srgb) ? SRGB_LEVELS[Math.round(stored * MAX_LEVEL)] : stored;
    }

    /** Adds a weighted texel, whose colour is cut off at {@code max}. */
    static void add(Bitmap bitmap, int x, int y, boolean srgb, float max, float weight, Vector4f sum) {
        sum.x += weight * Math.min(linear(bitmap, x, y, 0, srgb), max);
        sum.y += weight * Math.min(linear(bitmap, x, y, 1, srgb), max);
        sum.z += weight * Math.min(linear(bitmap, x, y, 2, srgb), max);
        sum.w += weight * bitmap.channel(x, y, ALPHA);
    }

    /** Stores linear values from 0 to 1 as {@code like} stores its own. */
    static Bitmap encode(int width, int height, float[] linear, Bitmap like, boolean srgb) {
        if (like.depth() == Bitmap.Depth.FLOAT32) {
            return Bitmap.ofFloats(width, height, linear);
        }
        short[] levels = new short[linear.length];
        for (int index = 0; index < levels.length; index++) {
            float stored = isEncoded(like, index % Bitmap.CHANNELS, srgb) ? Srgb.encode(linear[index]) : linear[index];
            levels[index] = (short) Math.min(Math.rint(stored * MAX_LEVEL), MAX_LEVEL);
        }
        return Bitmap.ofShorts(width, height, levels);
    }

    private static boolean isEncoded(Bitmap bitmap, int channel, boolean srgb) {
        return srgb && channel != ALPHA && bitmap.depth() == Bitmap.Depth.UINT16;
    }
}
