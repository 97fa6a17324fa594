package org.niftrace.wavefront.internal.film;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Vector3Array;

/**
 * Fits the light in each of many overlapping windows as a linear function of the place and the {@link Guides}, and
 * gives each pixel the weighted mean of its windows' values (after Bitterli et al. 2016). Unlike a blur, a fit keeps
 * gradients.
 */
final class LocalFit {
    /** A constant, the column, the row and the guides. */
    private static final int TERMS = 3 + Guides.DIFFERENCES;
    /** Each row of the normal equations has the terms, and then the three colours. */
    private static final int ROW = TERMS + Image.CHANNELS;
    /** Slopes are held back by this share of a window's weight, and a little more, so that there is one solution. */
    private static final double RIDGE = 1e-5;

    private static final double MIN_RIDGE = 2e-4;

    /** The weight of a pixel's own value, which stays where no window takes it. */
    private static final float OWN_WEIGHT = 0.45f;

    /** The steps from a window's centre to its edge. */
    private static final int RADIUS = 4;

    /** The dissimilarity that distance alone gives a pixel at the edge. */
    private static final float EDGE_DISSIMILARITY = 1.2f;

    /** Of two pixels' variances, the larger has this share in the first fit's test, so that a glint does not bleed. */
    private static final float LARGER_VARIANCE_SHARE = 0.15f;

    /** A neighbour with this dissimilarity has next to no weight. */
    private static final float MAX_DISSIMILARITY = 12;

    /**
     * The windows. Each takes every {@code spacing}th pixel, so that a wide one costs no more than a narrow one.
     *
     * @param stride the steps from one's centre to the next
     * @param patchRadius of the squares by which two pixels' brightness is compared
     * @param deviations the difference in brightness, in units of its noise, at which a weight has fallen to 1/e
     */
    record Shape(int spacing, int stride, int patchRadius, float deviations) {

        /** How far a pixel may lie from another whose value it changes. */
        int reach() {
            return 2 * RADIUS * spacing + patchRadius;
        }
    }

    /**
     * The rows that are wanted, from {@code top} up to, but without, {@code bottom}. The others are margins.
     *
     * @param offset the row of the whole picture that is row 0 here
     */
    record Rows(int offset, int top, int bottom) {

        Rows widened(int margin) {
            return new Rows(offset, top - margin, bottom + margin);
        }
    }

    private final Shape shape;
    private final Guides guides;
    private final Vector3Array light;
    private final float[] brightness;
    private final float[] variance;
    private final Vector3Array sums;
    private final float[] varianceSums;
    private final float[] weights;

    LocalFit(Shape shape, Guides guides, NoisyLight noisy) {
        this.shape = shape;
        this.guides = guides;
        light = noisy.colors();
        brightness = noisy.brightness();
        variance = noisy.variance();
        sums = new Vector3Array(variance.length);
        varianceSums = new float[variance.length];
        weights = new float[variance.length];
    }

    /** The result's variance is that of its windows' means, as if the pixels' noise were independent. */
    NoisyLight run(Rows rows, Workers workers) {
        // The rows of windows in one round share no pixel, so their sums do not depend on the threads.
        int rounds = 2 * RADIUS / shape.stride + 1;
        List<Window> windows = workers.perWorker(Window::new);
        Rows centers = rows.widened(RADIUS * shape.spacing);
        for (int round = 0; round < rounds; round++) {
            int step = round * shape.stride;
            int[] listed = IntStream.range(Math.max(0, centers.top), Math.min(guides.height, centers.bottom))
                    .filter(y -> (y + rows.offset) / shape.spacing % (rounds * shape.stride) == step)
                    .toArray();
            workers.forEach(
                    listed.length, (index, worker) -> windows.get(worker).fitRow(listed[index]));
        }
        Vector3f sum = new Vector3f();
        Vector3f own = new Vector3f();
        for (int pixel = 0; pixel < weights.length; pixel++) {
            float weight = weights[pixel] + OWN_WEIGHT;
            sums.get(pixel, sum).fma(OWN_WEIGHT, light.get(pixel, own)).div(weight);
            sums.set(pixel, sum.max(own.zero()));
            varianceSums[pixel] = (varianceSums[pixel] + OWN_WEIGHT * variance[pixel]) / weight;
        }
        return NoisyLight.of(sums, varianceSums);
    }

    private float contrast(int x, int y, int otherX, int otherY) {
        float share = shape.spacing == 1 ? LARGER_VARIANCE_SHARE : 0.5f;
        float sum = 0;
        for (int row = -shape.patchRadius; row <= shape.patchRadius; row++) {
            for (int column = -shape.patchRadius; column <= shape.patchRadius; column++) {
                int pixel = guides.nearest(x + column, y + row);
                int other = guides.nearest(otherX + column, otherY + row);
                float difference = brightness[other] - brightness[pixel];
                float noise = (1 - share) * Math.min(variance[pixel], variance[other])
                        + share * Math.max(variance[pixel], variance[other]);
                sum += difference * difference / (2 * noise + Float.MIN_NORMAL);
            }
        }
        float scale = shape.deviations * (2 * shape.patchRadius + 1);
        return sum / (scale * scale);
    }

    /** One thread's scratch memory. */
    private final class Window {
        private final int[] members = new int[(2 * RADIUS + 1) * (2 * RADIUS + 1)];
        private final float[] memberWeights = new float[members.length];
        private final float[] values = new float[members.length * ROW];
        private final double[] system = new double[TERMS * ROW];
        private int count;

        void fitRow(int y) {
            for (int x = 0; x < guides.width; x++) {
                if (x / shape.spacing % shape.stride == 0 && guides.isSurface(y * guides.width + x)) {
                    gather(x, y);
                    formEquations();
                    solve();
                    spread();
                }
            }
        }

        private void gather(int x, int y) {
            int step = shape.spacing;
            int radius = RADIUS * step;
            count = 0;
            for (int row = Math.max(y % step, y - radius);
                    row <= Math.min(guides.height - 1, y + radius);
                    row += step) {
                for (int column = Math.max(x % step, x - radius);
                        column <= Math.min(guides.width - 1, x + radius);
                        column += step) {
                    int other = row * guides.width + column;
                    int start = count * ROW;
                    float across = (float) (column - x) / radius;
                    float down = (float) (row - y) / radius;
                    float dissimilarity = EDGE_DISSIMILARITY * (across * across + down * down)
                            + guides.compare(y * guides.width + x, other, values, start + 3)
                            + contrast(x, y, column, row);
                    if (dissimilarity < MAX_DISSIMILARITY && guides.isSurface(other)) {
                        values[start] = 1;
                        values[start + 1] = across;
                        values[start + 2] = down;
                        for (int channel = 0; channel < Image.CHANNELS; channel++) {
                            values[start + TERMS + channel] = light.along(channel)[other];
                        }
                        members[count] = other;
                        memberWeights[count++] = falloff(dissimilarity);
                    }
                }
            }
        }

        /** Fills the upper triangle only, since the matrix is symmetric. */
        private void formEquations() {
            for (int term = 0; term < TERMS; term++) {
                for (int other = term; other < ROW; other++) {
                    double sum = 0;
                    for (int member = 0; member < count; member++) {
                        sum += (double) memberWeights[member]
                                * values[member * ROW + term]
                                * values[member * ROW + other];
                    }
                    system[term * ROW + other] = sum + (other == term && term > 0 ? RIDGE * system[0] + MIN_RIDGE : 0);
                }
            }
        }

        /**
         * Gaussian elimination, which needs no pivots for a positive definite matrix. It leaves the colours' slopes.
         */
        private void solve() {
            for (int pivot = 0; pivot < TERMS; pivot++) {
                for (int term = pivot + 1; term < TERMS; term++) {
                    double factor = system[pivot * ROW + term] / system[pivot * ROW + pivot];
                    for (int other = term; other < ROW; other++) {
                        system[term * ROW + other] -= factor * system[pivot * ROW + other];
                    }
                }
            }
            for (int term = TERMS - 1; term >= 0; term--) {
                for (int color = TERMS; color < ROW; color++) {
                    for (int known = term + 1; known < TERMS; known++) {
                        system[term * ROW + color] -= system[term * ROW + known] * system[known * ROW + color];
                    }
                    system[term * ROW + color] /= system[term * ROW + term];
                }
            }
        }

        private void spread() {
            double varianceOfMean = 0;
            for (int member = 0; member < count; member++) {
                double share = memberWeights[member] / system[0];
                varianceOfMean += share * share * variance[members[member]];
            }
            for (int member = 0; member < count; member++) {
                for (int channel = 0; channel < Image.CHANNELS; channel++) {
                    double fitted = 0;
                    for (int term = 0; term < TERMS; term++) {
                        fitted += values[member * ROW + term] * system[term * ROW + TERMS + channel];
                    }
                    sums.along(channel)[members[member]] += memberWeights[member] * (float) fitted;
                }
                varianceSums[members[member]] += memberWeights[member] * (float) varianceOfMean;
                weights[members[member]] += memberWeights[member];
            }
        }
    }

    /** Close to e to the minus x, and exactly 0 from {@link #MAX_DISSIMILARITY} on. */
    private static float falloff(float dissimilarity) {
        float root = 1 - dissimilarity / MAX_DISSIMILARITY;
        float cube = root * root * root;
        return cube * cube * (cube * cube);
    }
}
