package org.niftrace.core.internal;

/**
 * Arithmetic for inner loops. The JDK's trigonometry works in doubles and partly through native calls, and its
 * {@code exp} may round differently once compiled; these are several times faster and always give the same bits.
 */
public final class Scalars {
    public static final float PI = (float) Math.PI;
    public static final float INVERSE_PI = (float) (1 / Math.PI);
    public static final float BELOW_ONE = Math.nextDown(1f);

    /** Adding this to a small float rounds it to an integer, which ends up in the low mantissa bits of the sum. */
    public static final float ROUNDER = 0x1.8p23f;

    public static final float EXP_LIMIT = 30;
    public static final float LOG2_E = (float) (1 / Math.log(2));
    public static final float LN_2 = (float) Math.log(2);
    public static final int MANTISSA_BITS = 23;

    private Scalars() {}

    public static int ceilDiv(int value, int divisor) {
        return -Math.floorDiv(-value, divisor);
    }

    public static int roundUp(int value, int multiple) {
        return ceilDiv(value, multiple) * multiple;
    }

    public static int clamp(int value, int min, int max) {
        return Math.min(Math.max(value, min), max);
    }

    public static float clamp(float value, float min, float max) {
        return Math.min(Math.max(value, min), max);
    }

    public static float lerp(float from, float to, float fraction) {
        return from + (to - from) * fraction;
    }

    public static float sqrt(float value) {
        return (float) Math.sqrt(value);
    }

    public static float length(float x, float y, float z) {
        return sqrt(x * x + y * y + z * z);
    }

    /** e to the power of {@code value}, which is clamped to ±{@link #EXP_LIMIT}; the relative error is under 1e-5. */
    public static float exp(float value) {
        float clamped = clamp(value, -EXP_LIMIT, EXP_LIMIT);
        float rounded = clamped * LOG2_E + ROUNDER;
        float rest = clamped - (rounded - ROUNDER) * LN_2;
        float series = 1 + rest * (1 + rest * (1f / 2 + rest * (1f / 6 + rest * (1f / 24 + rest * (1f / 120)))));
        return Float.intBitsToFloat(
                Float.floatToRawIntBits(series) + (Float.floatToRawIntBits(rounded) << MANTISSA_BITS));
    }

    public static float sigmoid(float value) {
        return 1 / (1 + exp(-value));
    }

    /** The sine of an angle given in turns (1 is 360 degrees), to within 1e-6. */
    public static float sinTurns(float turns) {
        float centred = turns - (turns + ROUNDER - ROUNDER);
        float angle = 2 * PI * (0.25f - Math.abs(0.25f - Math.abs(centred)));
        float square = angle * angle;
        float tail = 1f / 120 + square * (-1f / 5040 + square * (1f / 362_880 - square * (1f / 39_916_800)));
        return Math.copySign(angle * (1 + square * (-1f / 6 + square * tail)), centred);
    }

    public static float cosTurns(float turns) {
        return sinTurns(turns + 0.25f);
    }

    /** The angle of (x, y) in radians, to within 1e-6 (Abramowitz and Stegun, 4.4.49). */
    public static float atan2(float y, float x) {
        float absX = Math.abs(x);
        float absY = Math.abs(y);
        float ratio = Math.min(absX, absY) / Math.max(Math.max(absX, absY), Float.MIN_NORMAL);
        float square = ratio * ratio;
        float tail = -0.07528964f + square * (0.042909615f + square * (-0.016165737f + square * 0.0028662258f));
        float middle = 0.19993551f + square * (-0.142089f + square * (0.10656264f + square * tail));
        float angle = ratio * (1 + square * (-0.33333147f + square * middle));
        angle = absY > absX ? PI / 2 - angle : angle;
        return Math.copySign(x < 0 ? PI - angle : angle, y);
    }
}
