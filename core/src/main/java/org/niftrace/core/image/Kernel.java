package org.niftrace.core.image;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The weights of a one-dimensional filter, centred on the middle one. */
record Kernel(double[] weights) {
    /** A bell whose weights sum to 1. The deviation and the radius are in pixels. */
    static Kernel gaussian(double deviation, int radius) {
        return gaussianTimes(deviation, radius, offset -> 1);
    }

    /**
     * A bell times a function of the offset in deviations. The positive weights sum to 1, and the negative ones, if
     * there are any, to -1.
     */
    static Kernel gaussianTimes(double deviation, int radius, DoubleUnaryOperator factor) {
        double[] raw = IntStream.rangeClosed(-radius, radius)
                .mapToDouble(pixels -> pixels / deviation)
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
