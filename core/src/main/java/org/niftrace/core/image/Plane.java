package org.niftrace.core.image;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.niftrace.core.internal.Scalars;

/** One channel of a picture, row by row from the top. */
record Plane(int width, int height, float[] values) {
    static Plane of(Image image, int channel) {
        int width = image.width();
        float[] values = new float[width * image.height()];
        for (int y = 0; y < image.height(); y++) {
            for (int x = 0; x < width; x++) {
                values[y * width + x] = image.get(x, y, channel);
            }
        }
        return new Plane(width, image.height(), values);
    }

    /** A channel as a display shows it: linear, and clamped to 0 to 1. */
    static Plane displayed(Image image, int channel) {
        return of(image, channel).map(value -> Scalars.clamp((float) value, 0, 1));
    }

    float get(int pixel) {
        return values[pixel];
    }

    /** A new plane of the same size, filled from a function of the pixel's index. */
    Plane generate(IntToDoubleFunction valueOfPixel) {
        float[] generated = new float[values.length];
        for (int pixel = 0; pixel < generated.length; pixel++) {
            generated[pixel] = (float) valueOfPixel.applyAsDouble(pixel);
        }
        return new Plane(width, height, generated);
    }

    Plane map(DoubleUnaryOperator operator) {
        return generate(pixel -> operator.applyAsDouble(values[pixel]));
    }

    Plane combine(Plane other, DoubleBinaryOperator operator) {
        return generate(pixel -> operator.applyAsDouble(values[pixel], other.values[pixel]));
    }

    /** The mean of the pixels that are at least {@code margin} from every edge. */
    double mean(int margin) {
        double sum = 0;
        for (int y = margin; y < height - margin; y++) {
            for (int x = margin; x < width - margin; x++) {
                sum += values[y * width + x];
            }
        }
        return sum / (width - 2 * margin) / (height - 2 * margin);
    }

    /** Applies a separable filter, clamping to the edge. */
    Plane filter(Kernel alongX, Kernel alongY) {
        float[] filtered = new float[values.length];
        int margin = alongX.radius();
        float[] padded = new float[width + 2 * margin];
        float[] row = new float[width];
        float[] scratch = new float[width];
        for (int y = 0; y < height; y++) {
            Arrays.fill(row, 0);
            for (int offset = -alongY.radius(); offset <= alongY.radius(); offset++) {
                addScaled(
                        values, Scalars.clamp(y + offset, 0, height - 1) * width, alongY.weight(offset), scratch, row);
            }
            Arrays.fill(padded, 0, margin, row[0]);
            System.arraycopy(row, 0, padded, margin, width);
            Arrays.fill(padded, margin + width, padded.length, row[width - 1]);
            Arrays.fill(row, 0);
            for (int offset = -margin; offset <= margin; offset++) {
                addScaled(padded, margin + offset, alongX.weight(offset), scratch, row);
            }
            System.arraycopy(row, 0, filtered, y * width, width);
        }
        return new Plane(width, height, filtered);
    }

    /** Copies first, because HotSpot vectorizes a loop only if its arrays share one index. */
    private static void addScaled(float[] source, int start, float weight, float[] scratch, float[] sums) {
        System.arraycopy(source, start, scratch, 0, sums.length);
        for (int x = 0; x < sums.length; x++) {
            sums[x] += weight * scratch[x];
        }
    }
}
