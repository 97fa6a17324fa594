package org.niftrace.core.image;

import org.joml.Vector3d;

/** FLIP's colour pipeline: blurs both pictures as the eye does, then measures the distance between their colours. */
final class FlipColors {
    // The eye's contrast sensitivity as Gaussians a * sqrt(π / b) * exp(-π² x² / b), with x in degrees.
    private static final Gaussian ACHROMATIC = new Gaussian(1, 0.0047);
    private static final Gaussian RED_GREEN = new Gaussian(1, 0.0053);
    private static final Gaussian BLUE_YELLOW_WIDE = new Gaussian(34.1, 0.04);
    private static final Gaussian BLUE_YELLOW_NARROW = new Gaussian(13.5, 0.025);
    private static final int RADIUS = (int) Math.ceil(3 * BLUE_YELLOW_WIDE.sigma());

    private static final double DISTANCE_EXPONENT = 0.7;

    // Large distances all look alike, so the first 40 % of the distance range maps to 95 % of the error range.
    private static final double KNEE_DISTANCE = 0.4;
    private static final double KNEE_ERROR = 0.95;

    /** Green and blue are the farthest apart of a display's colours. */
    private static final double MAX_DISTANCE = distance(new Vector3d(0, 1, 0), new Vector3d(0, 0, 1));

    private FlipColors() {}

    /** Each pixel's colour difference, from 0 to 1. */
    static Plane difference(OpponentImage reference, OpponentImage test) {
        OpponentImage first = blur(reference);
        OpponentImage second = blur(test);
        Vector3d firstColor = new Vector3d();
        Vector3d secondColor = new Vector3d();
        return first.luminance()
                .generate(pixel ->
                        errorOf(distance(first.rgb(pixel, firstColor), second.rgb(pixel, secondColor)) / MAX_DISTANCE));
    }

    private static OpponentImage blur(OpponentImage image) {
        // A sum of two Gaussians is not separable, but each of them is.
        double wideWeight = BLUE_YELLOW_WIDE.volume() / (BLUE_YELLOW_WIDE.volume() + BLUE_YELLOW_NARROW.volume());
        Plane blueYellow = BLUE_YELLOW_WIDE
                .blur(image.blueYellow())
                .combine(
                        BLUE_YELLOW_NARROW.blur(image.blueYellow()),
                        (wide, narrow) -> narrow + wideWeight * (wide - narrow));
        return new OpponentImage(ACHROMATIC.blur(image.luminance()), RED_GREEN.blur(image.redGreen()), blueYellow);
    }

    /** The compressed HyAB distance between two linear RGB colours, both of which it overwrites. */
    private static double distance(Vector3d first, Vector3d second) {
        Vector3d difference = huntAdjustedLab(first).sub(huntAdjustedLab(second));
        double chroma = Math.sqrt(difference.y * difference.y + difference.z * difference.z);
        return Math.pow(Math.abs(difference.x) + chroma, DISTANCE_EXPONENT);
    }

    /** The Hunt effect: colours look less vivid the darker they are. */
    private static Vector3d huntAdjustedLab(Vector3d rgb) {
        Vector3d lab = Cie.xyzToLab(Cie.rgbToXyz(rgb));
        double vividness = lab.x / 100;
        return lab.mul(1, vividness, vividness);
    }

    private static double errorOf(double relativeDistance) {
        return relativeDistance < KNEE_DISTANCE
                ? KNEE_ERROR * relativeDistance / KNEE_DISTANCE
                : KNEE_ERROR + (1 - KNEE_ERROR) * (relativeDistance - KNEE_DISTANCE) / (1 - KNEE_DISTANCE);
    }

    /** One Gaussian of the contrast sensitivity function; the paper calls its parameters a and b. */
    private record Gaussian(double amplitude, double spread) {
        /** The standard deviation, in pixels. */
        double sigma() {
            return Math.sqrt(spread / 2) / Math.PI * Flip.PIXELS_PER_DEGREE;
        }

        /** Proportional to the integral over the picture's plane. */
        double volume() {
            return amplitude * Math.sqrt(spread);
        }

        Plane blur(Plane plane) {
            Kernel kernel = Kernel.gaussian(sigma(), RADIUS);
            return plane.filter(kernel, kernel);
        }
    }
}
