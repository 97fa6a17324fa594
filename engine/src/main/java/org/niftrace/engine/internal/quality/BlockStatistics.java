package org.niftrace.engine.internal.quality;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.frame.Region;

/** Independent renders of one picture, tested against a reference by Student's t on the means of its blocks. */
public final class BlockStatistics {
    private static final int BLOCK_SIDE = 8;

    /** With 16 runs, noise alone exceeds this many standard errors in one of 230,000 blocks. */
    private static final double STANDARD_ERRORS = 7;

    /** A block without noise may still differ by this much, since processors round differently. */
    private static final double RELATIVE_SLACK = 0.003;

    private static final double ABSOLUTE_SLACK = 5e-4;

    /** A t test needs light tails, so each run's pixels are clamped to this value, in references too. */
    private static final float MAX_PIXEL_VALUE = 4;

    private final Region picture;
    private final List<Region> blocks;
    private final double[] pixelSums;

    /** By block and channel. */
    private final double[] sums;

    private final double[] sumsOfSquares;
    private int runs;

    public BlockStatistics(int width, int height) {
        picture = new Region(0, 0, width, height);
        blocks = Stream.concat(Stream.of(picture), picture.tiles(BLOCK_SIDE, BLOCK_SIDE).stream())
                .toList();
        pixelSums = new double[picture.area() * Image.CHANNELS];
        sums = new double[blocks.size() * Image.CHANNELS];
        sumsOfSquares = new double[sums.length];
    }

    public void add(Image run) {
        float[] pixels = run.toArray();
        for (int index = 0; index < pixels.length; index++) {
            pixelSums[index] += Math.min(pixels[index], MAX_PIXEL_VALUE);
        }
        for (int index = 0; index < sums.length; index++) {
            double mean = blockMean(run, index);
            sums[index] += mean;
            sumsOfSquares[index] += mean * mean;
        }
        runs++;
    }

    public Image mean() {
        float[] pixels = new float[pixelSums.length];
        for (int index = 0; index < pixels.length; index++) {
            pixels[index] = (float) (pixelSums[index] / runs);
        }
        return Image.of(picture.width(), picture.height(), pixels);
    }

    /** Describes the block that differs most beyond its noise, if any does. The reference is a mean of such runs. */
    public Optional<String> worstBias(Image reference, int referenceRuns) {
        double worstExcess = 1;
        Optional<String> worst = Optional.empty();
        for (int index = 0; index < sums.length; index++) {
            double mean = sums[index] / runs;
            double variance = Math.max(0, sumsOfSquares[index] - runs * mean * mean) / (runs - 1);
            double expected = blockMean(reference, index);
            double allowed = STANDARD_ERRORS * Math.sqrt(variance / runs + variance / referenceRuns)
                    + RELATIVE_SLACK * expected
                    + ABSOLUTE_SLACK;
            double excess = Math.abs(mean - expected) / allowed;
            if (excess > worstExcess) {
                worstExcess = excess;
                worst = Optional.of(String.format(
                        Locale.ROOT,
                        "%s is %.4f instead of %.4f, and noise explains only %.4f of that",
                        describe(index),
                        mean,
                        expected,
                        allowed));
            }
        }
        return worst;
    }

    private String describe(int index) {
        Region block = blocks.get(index / Image.CHANNELS);
        String place =
                block.equals(picture) ? "the picture" : "the block at (" + block.left() + ", " + block.top() + ")";
        return "the mean " + List.of("red", "green", "blue").get(index % Image.CHANNELS) + " of " + place;
    }

    private double blockMean(Image image, int index) {
        Region block = blocks.get(index / Image.CHANNELS);
        double sum = 0;
        for (int y = block.top(); y < block.bottom(); y++) {
            for (int x = block.left(); x < block.right(); x++) {
                sum += Math.min(image.get(x, y, index % Image.CHANNELS), MAX_PIXEL_VALUE);
            }
        }
        return sum / block.area();
    }
}
