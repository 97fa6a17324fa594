package org.niftrace.core.internal;

/** Converts IEEE 754 16-bit floats, held in the low bits of an int. */
public final class Half {
    public static final int VALUES = 1 << Short.SIZE;

    private static final int SIGN = 0x8000;
    private static final int INFINITY = 0x7C00;
    private static final int SMALLEST_NORMAL = 0x400;
    private static final float SUBNORMAL_STEP = 0x1p-24f;
    private static final int EXTRA_FRACTION_BITS = 13;
    private static final int EXTRA_BIAS = (127 - 15) << 23;

    private Half() {}

    public static float toFloat(int half) {
        int bits = half & (SIGN - 1);
        float magnitude;
        if (bits < SMALLEST_NORMAL) {
            magnitude = bits * SUBNORMAL_STEP;
        } else if (bits < INFINITY) {
            magnitude = Float.intBitsToFloat((bits << EXTRA_FRACTION_BITS) + EXTRA_BIAS);
        } else {
            magnitude = bits == INFINITY ? Float.POSITIVE_INFINITY : Float.NaN;
        }
        return (half & SIGN) == 0 ? magnitude : -magnitude;
    }

    /** Rounds to the nearest half, with ties to even. NaN becomes an infinity. */
    public static int fromFloat(float value) {
        int sign = (Float.floatToRawIntBits(value) >>> Short.SIZE) & SIGN;
        float magnitude = Math.abs(value);
        if (magnitude < SMALLEST_NORMAL * SUBNORMAL_STEP) {
            return sign | (int) Math.rint(magnitude / SUBNORMAL_STEP);
        }
        int bits = Float.floatToIntBits(magnitude) - EXTRA_BIAS;
        int rounding = (1 << (EXTRA_FRACTION_BITS - 1)) - 1 + ((bits >> EXTRA_FRACTION_BITS) & 1);
        return sign | Math.min(INFINITY, (bits + rounding) >> EXTRA_FRACTION_BITS);
    }
}
