package org.niftrace.core.internal.image;

/** The sRGB transfer function (IEC 61966-2-1). */
public final class Srgb {
    private static final float[] LINEAR_OF_BYTE = new float[256];

    static {
        for (int level = 0; level < LINEAR_OF_BYTE.length; level++) {
            LINEAR_OF_BYTE[level] = decode(level / 255f);
        }
    }

    private Srgb() {}

    public static float decode(float encoded) {
        return encoded <= 0.04045f ? encoded / 12.92f : (float) StrictMath.pow((encoded + 0.055) / 1.055, 2.4);
    }

    public static float decodeByte(int level) {
        return LINEAR_OF_BYTE[level & 0xFF];
    }

    public static float encode(float linear) {
        return linear <= 0.0031308f ? linear * 12.92f : (float) (1.055 * Math.pow(linear, 1 / 2.4) - 0.055);
    }

    /** The byte whose {@link #decodeByte} is nearest. */
    public static int encodeByte(float linear) {
        int level = 0;
        for (int step = LINEAR_OF_BYTE.length / 2; step > 0; step /= 2) {
            level += 2 * linear > LINEAR_OF_BYTE[level + step - 1] + LINEAR_OF_BYTE[level + step] ? step : 0;
        }
        return level;
    }
}
