package org.niftrace.core.internal;

/** Argument checks whose messages read well to a user who typed the value. */
public final class Checks {
    private Checks() {}

    public static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }

    public static int inRange(String name, int value, int min, int max) {
        if (value < min || value > max) {
            String range = max == Integer.MAX_VALUE ? min + " or more" : "from " + min + " to " + max;
            throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
        }
        return value;
    }

    public static float inRange(String name, float value, float min, float max) {
        if (!(value >= min && value <= max)) {
            throw new IllegalArgumentException(
                    name + " must be from " + format(min) + " to " + format(max) + ", not " + format(value));
        }
        return value;
    }

    public static float notNegative(String name, float value) {
        if (!(value >= 0 && Float.isFinite(value))) {
            throw new IllegalArgumentException(name + " must be finite and 0 or more, not " + format(value));
        }
        return value;
    }

    private static String format(float value) {
        return value == (int) value ? Integer.toString((int) value) : Float.toString(value);
    }
}
