package org.niftrace.core.internal.animation;

import java.util.Arrays;
import org.joml.Quaterniond;
import org.niftrace.core.internal.Checks;

/**
 * A vector that changes with time, as glTF's animation samplers define it. Before its first key and after its last, it stands still.
 *
 * @param times in seconds, never falling
 * @param values {@code width} numbers a key; for a cubic spline, the incoming tangent, the value and the outgoing tangent
 */
public record Curve(float[] times, float[] values, int width, Interpolation interpolation) {
    /** How a value goes from one key to the next. */
    public enum Interpolation {
        STEP,
        LINEAR,
        CUBICSPLINE;

        public int vectorsPerKey() {
            return this == CUBICSPLINE ? 3 : 1;
        }
    }

    /** Files hold times as floats. A frame that misses a key by this share of its time, through their rounding, has reached it. */
    private static final double TIME_ROUNDING = 0x1p-22;

    public Curve {
        Checks.require(times.length > 0 && width > 0, "an animation needs at least one key");
        Checks.require(
                values.length == (long) times.length * width * interpolation.vectorsPerKey(),
                "the values do not match the keys");
        for (int key = 0; key < times.length; key++) {
            Checks.require(
                    Float.isFinite(times[key]) && (key == 0 || times[key - 1] <= times[key]),
                    "the keys' times must be finite, and rise");
        }
        for (float value : values) {
            Checks.require(Float.isFinite(value), "the keys' values must be finite");
        }
    }

    public static Curve constant(double... value) {
        float[] values = new float[value.length];
        for (int component = 0; component < value.length; component++) {
            values[component] = (float) value[component];
        }
        return new Curve(new float[1], values, value.length, Interpolation.STEP);
    }

    public double endSeconds() {
        return times[times.length - 1];
    }

    /** The curve of one of the vector's numbers. */
    public Curve component(int component) {
        float[] own = new float[values.length / width];
        for (int vector = 0; vector < own.length; vector++) {
            own[vector] = values[vector * width + component];
        }
        return new Curve(times, own, 1, interpolation);
    }

    public double[] at(double seconds) {
        int key = keyBefore(seconds);
        double fraction = fractionAfter(key, seconds);
        double[] value = valueOf(key);
        if (fraction == 0 || interpolation == Interpolation.STEP) {
            return value;
        }
        double[] next = valueOf(key + 1);
        for (int component = 0; component < width; component++) {
            double change = next[component] - value[component];
            value[component] += interpolation == Interpolation.LINEAR
                    ? fraction * change
                    : hermite(key, component, fraction, change);
        }
        return value;
    }

    /** For a curve of quaternions, whose linear interpolation follows the shorter arc. */
    public Quaterniond rotationAt(double seconds) {
        int key = keyBefore(seconds);
        double fraction = fractionAfter(key, seconds);
        return interpolation == Interpolation.LINEAR && fraction > 0
                ? unit(valueOf(key)).slerp(unit(valueOf(key + 1)), fraction)
                : unit(at(seconds));
    }

    private static Quaterniond unit(double[] numbers) {
        Quaterniond rotation = new Quaterniond(numbers[0], numbers[1], numbers[2], numbers[3]);
        return rotation.lengthSquared() > 0 ? rotation.normalize() : rotation.identity();
    }

    /** How far a cubic Hermite spline has moved from a key's value. Its tangents are per second. */
    private double hermite(int key, int component, double fraction, double change) {
        double duration = (double) times[key + 1] - times[key];
        double outgoing = duration * values[(3 * key + 2) * width + component];
        double incoming = duration * values[(3 * key + 3) * width + component];
        double rest = 1 - fraction;
        return fraction * (fraction * (3 - 2 * fraction) * change + rest * (rest * outgoing - fraction * incoming));
    }

    private double[] valueOf(int key) {
        int vectors = interpolation.vectorsPerKey();
        double[] value = new double[width];
        Arrays.setAll(value, component -> values[(vectors * key + vectors / 2) * width + component]);
        return value;
    }

    /** The last key that has been reached, or else the first. */
    private int keyBefore(double seconds) {
        double reached = seconds + TIME_ROUNDING * Math.abs(seconds);
        int low = 0;
        for (int high = times.length - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (times[middle] <= reached) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private double fractionAfter(int key, double seconds) {
        return key + 1 == times.length || seconds <= times[key]
                ? 0
                : (seconds - times[key]) / ((double) times[key + 1] - times[key]);
    }
}
