package org.niftrace.formats.internal.geometry;

import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.scene.Material;

/** Makes a file's vertex colours linear. There are four values a vertex, the last of which is alpha. */
public final class VertexColors {
    public static final int CHANNELS = 4;
    public static final int ALPHA = 3;
    public static final float BYTE_SCALE = 255;

    /** The material of a mesh whose colour comes from its vertices or a texture, which multiply the base colour. */
    public static final Material WHITE = Material.builder().baseColor(Rgb.WHITE).build();

    /** Rounding may push a value slightly above 1, but not this far. */
    private static final float SURELY_ABOVE_ONE = 2;

    private VertexColors() {}

    /** Whether colours that are written as decimals run from 0 to 255 instead of to 1. */
    public static boolean areByteLevels(float[] colors) {
        for (int index = 0; index < colors.length; index++) {
            if (index % CHANNELS != ALPHA && isByteLevel(colors[index])) {
                return true;
            }
        }
        return false;
    }

    /** Decodes sRGB values from 0 to {@code scale} in place, and leaves alpha alone. */
    public static void decodeSrgb(float[] colors, float scale) {
        for (int index = 0; index < colors.length; index++) {
            if (index % CHANNELS != ALPHA) {
                float level = colors[index];
                boolean inTable = scale == BYTE_SCALE && level == ((int) level & 0xFF);
                colors[index] = inTable ? Srgb.decodeByte((int) level) : Srgb.decode(level / scale);
            }
        }
    }

    /** The linear colour of 0xRRGGBB. */
    public static Rgb ofSrgb(int packed) {
        return new Rgb(
                Srgb.decodeByte((packed >> 16) & 0xFF),
                Srgb.decodeByte((packed >> 8) & 0xFF),
                Srgb.decodeByte(packed & 0xFF));
    }

    public static void setOpaque(float[] colors, int vertex, Rgb color) {
        colors[CHANNELS * vertex] = color.red();
        colors[CHANNELS * vertex + 1] = color.green();
        colors[CHANNELS * vertex + 2] = color.blue();
        colors[CHANNELS * vertex + ALPHA] = 1;
    }

    /** Whether one value shows that its file's colours run to 255. */
    public static boolean isByteLevel(double value) {
        return value >= SURELY_ABOVE_ONE && Float.isFinite((float) value);
    }
}
