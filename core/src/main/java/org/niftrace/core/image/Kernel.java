package org.niftrace.core.image;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The weights of a one-dimensional filter, centred on the middle one. */
record Kernel(double[] weights) {
    /** A Gaussian whose weights sum to 1. Sigma and the radius are in pixels. */
    static Kernel gaussian(double sigma, int radius) {
        return gaussianTimes(sigma, radius, offset -> 1);
    }

    /**
     * A Gaussian times a function of the offset in standard deviations. The positive weights sum to 1, and the negative
     * ones, if there are any, to -1.
     */
    static Kernel gaussianTimes(double sigma, int radius, DoubleUnaryOperator factor) {
        double[] raw = IntStream.rangeClosed(-radius, radius)
                .mapToDouble(pixels -> pixels / sigma)
                .map(offset -> factor.applyAsDouble(offset) * Math.exp(-offset * offset / 2))
                .toArray();
        double positive = Arrays.stream(raw).filter(weight -> weight > 0).sum();
        double negative = -Arrays.stream(raw).filter(weight -> weight < 0).sum();
        return new Kernel(Arrays.stream(raw)
                .map(weight -> weight / (weight < 0 ? negative : positive))
                .toArray());
    }

    int radius() {
        return weights.length / 2;
    }

    float weight(int offset) {
        return (float) weights[radius() + offset];
    }
}
