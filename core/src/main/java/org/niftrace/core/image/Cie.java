package org.niftrace.core.image;

import org.joml.Matrix3d;
import org.joml.Matrix3dc;
import org.joml.Vector3d;

/** Converts colours in place between linear Rec. 709, CIE XYZ relative to the D65 white, and CIE L*a*b*. */
final class Cie {
    private static final Matrix3dc RGB_TO_XYZ = relativeXyzOfPrimaries();
    private static final Matrix3dc XYZ_TO_RGB = RGB_TO_XYZ.invert(new Matrix3d());

    /** Where the lightness curve changes from a line to a cube root. */
    private static final double TOE = 6.0 / 29;

    private Cie() {}

    static Vector3d rgbToXyz(Vector3d color) {
        return RGB_TO_XYZ.transform(color);
    }

    static Vector3d xyzToRgb(Vector3d color) {
        return XYZ_TO_RGB.transform(color);
    }

    static Vector3d xyzToLab(Vector3d color) {
        double x = compress(color.x);
        double y = compress(color.y);
        double z = compress(color.z);
        return color.set(116 * y - 16, 500 * (x - y), 200 * (y - z));
    }

    private static double compress(double value) {
        return value > TOE * TOE * TOE ? Math.cbrt(value) : value / (3 * TOE * TOE) + 4.0 / 29;
    }

    /** Scales the primaries so that they add up to white, and then the axes so that white is (1, 1, 1). */
    private static Matrix3d relativeXyzOfPrimaries() {
        Matrix3d primaries =
                new Matrix3d(ofChromaticity(0.64, 0.33), ofChromaticity(0.30, 0.60), ofChromaticity(0.15, 0.06));
        Vector3d white = ofChromaticity(0.3127, 0.3290);
        Vector3d weights = primaries.invert(new Matrix3d()).transform(white, new Vector3d());
        return primaries.scale(weights).scaleLocal(1 / white.x, 1 / white.y, 1 / white.z);
    }

    private static Vector3d ofChromaticity(double x, double y) {
        return new Vector3d(x, y, 1 - x - y);
    }
}
