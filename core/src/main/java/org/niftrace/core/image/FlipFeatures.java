package org.niftrace.core.image;

/** FLIP's feature pipeline: finds edges and points with a Gaussian's derivatives, and compares their strengths. */
final class FlipFeatures {
    /** The width of the eye's edge detector, from peak to trough. */
    private static final double DETECTOR_DEGREES = 0.082;

    private static final double SIGMA = DETECTOR_DEGREES / 2 * Flip.PIXELS_PER_DEGREE;
    private static final int RADIUS = (int) Math.ceil(3 * SIGMA);
    private static final Kernel BLUR = Kernel.gaussian(SIGMA, RADIUS);
    private static final Kernel EDGE = Kernel.gaussianTimes(SIGMA, RADIUS, offset -> -offset);
    private static final Kernel POINT = Kernel.gaussianTimes(SIGMA, RADIUS, offset -> offset * offset - 1);

    /** A detector's response is at most 1 along each of the two axes. */
    private static final double MAX_RESPONSE = Math.sqrt(2);

    private FlipFeatures() {}

    /** Each pixel's feature difference, from 0 to 1, between two planes of luminance. */
    static Plane difference(Plane reference, Plane test) {
        return responseDifference(EDGE, reference, test)
                .combine(
                        responseDifference(POINT, reference, test),
                        (edge, point) -> Math.sqrt(Math.max(edge, point) / MAX_RESPONSE));
    }

    private static Plane responseDifference(Kernel detector, Plane reference, Plane test) {
        return response(detector, reference)
                .combine(response(detector, test), (first, second) -> Math.abs(first - second));
    }

    private static Plane response(Kernel detector, Plane luminance) {
        return luminance
                .filter(detector, BLUR)
                .combine(luminance.filter(BLUR, detector), (across, down) -> Math.sqrt(across * across + down * down));
    }
}
