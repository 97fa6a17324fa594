package org.niftrace.wavefront.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/** Pearson's test of a sampler of directions against its density, on a grid of height and longitude. */
public final class ChiSquare {
    /** Draws a direction, or returns false for a sample that has none. */
    public interface Sampler {
        boolean sample(Random random, Vector3f direction);
    }

    /** Low enough that no change of the random sequence should fail a test. */
    public static final double SIGNIFICANCE = 1e-5;

    private static final int SAMPLES = 400_000;
    private static final int ROWS = 16;
    private static final int COLUMNS = 24;
    private static final int STEPS = 72;

    private ChiSquare() {}

    /** The probability of a fit this bad or worse, if the sampler follows the density. */
    public static double pValue(Sampler sampler, ToDoubleFunction<Vector3f> pdf) {
        return pValueInBatches(
                sampler, directions -> directions.stream().mapToDouble(pdf).toArray());
    }

    /** The same for a density that takes up to {@value #STEPS} directions at a time. */
    public static double pValueInBatches(Sampler sampler, Function<List<Vector3f>, double[]> pdf) {
        // The last cell counts the samples that gave no direction.
        double[] observed = new double[ROWS * COLUMNS + 1];
        Random random = new Random(1);
        Vector3f direction = new Vector3f();
        for (int sample = 0; sample < SAMPLES; sample++) {
            observed[sampler.sample(random, direction) ? cellOf(direction) : ROWS * COLUMNS]++;
        }
        double statistic = 0;
        int cells = 0;
        double restExpected = SAMPLES;
        double restObserved = SAMPLES;
        for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
            double expected = SAMPLES * integral(cell, pdf);
            if (expected >= 20) {
                statistic += Math.pow(observed[cell] - expected, 2) / expected;
                cells++;
                restExpected -= expected;
                restObserved -= observed[cell];
            }
        }
        // The rest is what is left of a sum of quadratures, so it is only known to about a thousandth of the samples.
        statistic +=
                Math.pow(restObserved - restExpected, 2) / (Math.max(restExpected, 0) + Math.pow(SAMPLES / 2000.0, 2));
        return 1 - new ChiSquaredDistribution(cells).cumulativeProbability(statistic);
    }

    private static int cellOf(Vector3f direction) {
        assertThat(direction.length()).isCloseTo(1, within(1e-3f));
        int row = Scalars.clamp((int) (Math.acos(direction.z / direction.length()) / Math.PI * ROWS), 0, ROWS - 1);
        int column = Math.floorMod(
                (int) Math.floor(Math.atan2(direction.y, direction.x) / (2 * Math.PI) * COLUMNS), COLUMNS);
        return row * COLUMNS + column;
    }

    private static double integral(int cell, Function<List<Vector3f>, double[]> pdf) {
        int row = cell / COLUMNS;
        double sum = 0;
        List<Vector3f> directions = Stream.generate(Vector3f::new).limit(STEPS).toList();
        for (int down = 0; down < STEPS; down++) {
            double polar = Math.PI * (row + (down + 0.5) / STEPS) / ROWS;
            for (int across = 0; across < STEPS; across++) {
                double longitude = 2 * Math.PI * (cell % COLUMNS + (across + 0.5) / STEPS) / COLUMNS;
                directions
                        .get(across)
                        .set(
                                Math.sin(polar) * Math.cos(longitude),
                                Math.sin(polar) * Math.sin(longitude),
                                Math.cos(polar));
            }
            sum += Arrays.stream(pdf.apply(directions)).sum() * Math.sin(polar);
        }
        return sum * 2 * Math.PI * Math.PI / (ROWS * COLUMNS * STEPS * STEPS);
    }
}
