package org.niftrace.core.image;

import java.util.function.DoubleUnaryOperator;
import org.joml.Matrix3d;
import org.joml.Matrix3dc;
import org.joml.Vector3d;

/** The curves of {@link ToneMapping}, on colours that have no negative channel. */
final class ToneCurves {
    /** Column by column: from Rec. 709 to the space in which the ACES curve works, and back. */
    private static final Matrix3dc TO_ACES =
            new Matrix3d(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);

    private static final Matrix3dc FROM_ACES =
            new Matrix3d(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);

    /** A dielectric's reflectance at normal incidence, which Khronos PBR Neutral subtracts. */
    private static final double F0 = 0.04;

    private static final double COMPRESSION_START = 0.8 - F0;
    private static final double DESATURATION = 0.15;

    /** From Rec. 709 to AgX's less saturated primaries. */
    private static final Matrix3dc TO_AGX = new Matrix3d(
            0.8424790623,
            0.0423282423,
            0.0423756549,
            0.0784336,
            0.8784686365,
            0.0784336,
            0.0792237451,
            0.0791661275,
            0.8791429738);

    private static final Matrix3dc FROM_AGX = TO_AGX.invert(new Matrix3d());

    /** AgX spans these stops below and above middle gray. */
    private static final double AGX_STOPS_BELOW = 10;

    private static final double AGX_STOPS_ABOVE = 6.5;
    private static final double MIDDLE_GRAY = 0.18;

    /** Wrensch's fit of AgX's sigmoid, from the highest power down. It gives values for a display of gamma 2.2. */
    private static final double[] AGX_SIGMOID = {15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232};

    private ToneCurves() {}

    static Vector3d apply(ToneMapping.Curve curve, Vector3d color) {
        return switch (curve) {
            case NONE -> color;
            case REINHARD -> perChannel(color, value -> value / (1 + value));
            case ACES ->
                perChannel(
                        perChannel(color.mul(TO_ACES), ToneCurves::acesFit).mul(FROM_ACES),
                        value -> Math.max(0, Math.min(value, 1)));
            case NEUTRAL -> neutral(color);
            case AGX ->
                perChannel(
                        perChannel(color.mul(TO_AGX), ToneCurves::agxSigmoid).mul(FROM_AGX),
                        value -> Math.pow(Math.max(0, Math.min(value, 1)), 2.2));
        };
    }

    private static double agxSigmoid(double value) {
        double stops = Math.log(value / MIDDLE_GRAY) / Math.log(2);
        double share = Math.max(0, Math.min((stops + AGX_STOPS_BELOW) / (AGX_STOPS_BELOW + AGX_STOPS_ABOVE), 1));
        double result = 0;
        for (double coefficient : AGX_SIGMOID) {
            result = result * share + coefficient;
        }
        return result;
    }

    private static double acesFit(double value) {
        return (value * (value + 0.0245786) - 0.000090537) / (value * (0.983729 * value + 0.4329510) + 0.238081);
    }

    private static Vector3d neutral(Vector3d color) {
        // The toe: a parabola eases the shift from 0 at black to the whole of F0.
        double darkness = Math.max(0, 1 - color.get(color.minComponent()) / (2 * F0));
        double shift = F0 * (1 - darkness * darkness);
        double peak = color.get(color.maxComponent()) - shift;
        double excess = Math.max(0, peak - COMPRESSION_START);
        double lost = excess * excess / (excess + 1 - COMPRESSION_START);
        double kept = peak > 0 ? (1 - lost / peak) / (1 + DESATURATION * lost) : 1;
        double newPeak =
                Math.min(peak, COMPRESSION_START) + (1 - COMPRESSION_START) * excess / (excess + 1 - COMPRESSION_START);
        return perChannel(color, value -> newPeak - kept * (peak - (value - shift)));
    }

    private static Vector3d perChannel(Vector3d color, DoubleUnaryOperator curve) {
        return color.set(curve.applyAsDouble(color.x), curve.applyAsDouble(color.y), curve.applyAsDouble(color.z));
    }
}
