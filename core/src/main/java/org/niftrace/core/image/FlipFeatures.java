package org.niftrace.core.image;

/** FLIP's feature pipeline: finds edges and points with a Gaussian's derivatives, and compares their strengths. */
final class FlipFeatures {
    /** The width of the eye's edge detector, from peak to trough. */
    private static final double DETECTOR_DEGREES = 0.082;

    private static final double DEVIATION = DETECTOR_DEGREES / 2 * Flip.PIXELS_PER_DEGREE;
    private static final int RADIUS = (int) Math.ceil(3 * DEVIATION);
    private static final Kernel BELL = Kernel.gaussian(DEVIATION, RADIUS);
    private static final Kernel EDGE = Kernel.gaussianTimes(DEVIATION, RADIUS, offset -> -offset);
    private static final Kernel POINT = Kernel.gaussianTimes(DEVIATION, RADIUS, offset -> offset * offset - 1);

    /** A detector answers with at most 1 along each of two axes. */
    private static final double LARGEST_STRENGTH = Math.sqrt(2);

    private FlipFeatures() {}

    /** Each pixel's feature difference, from 0 to 1, between two planes of luminance. */
    static Plane difference(Plane reference, Plane test) {
        return change(EDGE, reference, test)
                .combine(
                        change(POINT, reference, test),
                        (edge, point) -> Math.sqrt(Math.max(edge, point) / LARGEST_STRENGTH));
    }

    private static Plane change(Kernel detector, Plane reference, Plane test) {
        return strength(detector, reference)
                .combine(strength(detector, test), (first, second) -> Math.abs(first - second));
    }

    private static Plane strength(Kernel detector, Plane luminance) {
        return luminance
                .filter(detector, BELL)
                .combine(luminance.filter(BELL, detector), (across, down) -> Math.sqrt(across * across + down * down));
    }
}
