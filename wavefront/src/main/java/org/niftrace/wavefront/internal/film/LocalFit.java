package org.niftrace.wavefront.internal.film;

import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Scalars;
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
    private static final double RIDGE = 1e-4;

    private static final double MIN_RIDGE = 0.01;
    /** The weight of a pixel's own value, which stays where no window takes it. */
    private static final float OWN_WEIGHT = 1e-3f;
    /** A neighbour with this dissimilarity has next to no weight. */
    private static final float MAX_DISSIMILARITY = 12;

    /**
     * The windows.
     *
     * @param stride the pixels from one's centre to the next
     * @param patchRadius of the squares by which two pixels' brightness is compared
     * @param deviations the difference in brightness, in units of its noise, at which a weight has fallen to 1/e
     */
    record Shape(int radius, int stride, int patchRadius, float deviations) {
        /** With a window for every third of the radius or so. */
        static Shape of(double radius, int patchRadius, double deviations) {
            int whole = Math.max(1, (int) Math.round(radius));
            return new Shape(whole, whole / 5 + 1, patchRadius, (float) deviations);
        }

        /** How far a pixel may lie from another whose value it changes. */
        int reach() {
            return 2 * radius + patchRadius;
        }
    }

    /**
     * The rows that are wanted, from {@code top} up to, but without, {@code bottom}. The others are margins.
     *
     * @param offset the row of the whole picture that is row 0 here
     */
    record Rows(int offset, int top, int bottom) {}

    private final Shape shape;
    private final Guides guides;
    private final Vector3Array light;
    private final float[] brightness;
    private final float[] variance;
    private final Vector3Array sums;
    private final float[] weights;

    LocalFit(Shape shape, Guides guides, Vector3Array light, float[] brightness, float[] variance) {
        this.shape = shape;
        this.guides = guides;
        this.light = light;
        this.brightness = brightness;
        this.variance = variance;
        sums = new Vector3Array(variance.length);
        weights = new float[variance.length];
    }

    Vector3Array run(Rows rows, Workers workers) {
        // Rows of windows that lie this many apart share no pixel, so their sums do not depend on the threads.
        int rounds = 2 * shape.radius / shape.stride + 1;
        List<Window> windows = workers.perWorker(Window::new);
        int period = rounds * shape.stride;
        int top = Math.max(0, rows.top - shape.radius);
        int bottom = Math.min(guides.height, rows.bottom + shape.radius);
        for (int round = 0; round < rounds; round++) {
            int first = top + Math.floorMod(round * shape.stride - rows.offset - top, period);
            workers.forEach(
                    Scalars.ceilDiv(Math.max(0, bottom - first), period),
                    (row, worker) -> windows.get(worker).fitRow(first + row * period));
        }
        Vector3f sum = new Vector3f();
        Vector3f own = new Vector3f();
        for (int pixel = 0; pixel < weights.length; pixel++) {
            sums.get(pixel, sum).fma(OWN_WEIGHT, light.get(pixel, own)).div(weights[pixel] + OWN_WEIGHT);
            sums.set(pixel, sum.max(own.zero()));
        }
        return sums;
    }

    private float contrast(int x, int y, int otherX, int otherY) {
        float sum = 0;
        for (int row = -shape.patchRadius; row <= shape.patchRadius; row++) {
            for (int column = -shape.patchRadius; column <= shape.patchRadius; column++) {
                int pixel = guides.nearest(x + column, y + row);
                int other = guides.nearest(otherX + column, otherY + row);
                float difference = brightness[other] - brightness[pixel];
                sum += difference * difference / (variance[pixel] + variance[other] + Float.MIN_NORMAL);
            }
        }
        float scale = shape.deviations * (2 * shape.patchRadius + 1);
        return sum / (scale * scale);
    }

    /** One thread's scratch memory. */
    private final class Window {
        private final int[] members = new int[(2 * shape.radius + 1) * (2 * shape.radius + 1)];
        private final float[] memberWeights = new float[members.length];
        private final float[] values = new float[members.length * ROW];
        private final double[] system = new double[TERMS * ROW];
        private int count;

        void fitRow(int y) {
            for (int x = 0; x < guides.width; x += shape.stride) {
                if (guides.isSurface(y * guides.width + x)) {
                    gather(x, y);
                    formEquations();
                    solve();
                    spread();
                }
            }
        }

        private void gather(int x, int y) {
            int radius = shape.radius;
            count = 0;
            for (int row = Math.max(0, y - radius); row <= Math.min(guides.height - 1, y + radius); row++) {
                for (int column = Math.max(0, x - radius); column <= Math.min(guides.width - 1, x + radius); column++) {
                    int other = row * guides.width + column;
                    int start = count * ROW;
                    float across = (float) (column - x) / radius;
                    float down = (float) (row - y) / radius;
                    float dissimilarity = 2 * (across * across + down * down)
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
            for (int member = 0; member < count; member++) {
                for (int channel = 0; channel < Image.CHANNELS; channel++) {
                    double fitted = 0;
                    for (int term = 0; term < TERMS; term++) {
                        fitted += values[member * ROW + term] * system[term * ROW + TERMS + channel];
                    }
                    sums.along(channel)[members[member]] += memberWeights[member] * (float) fitted;
                }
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
