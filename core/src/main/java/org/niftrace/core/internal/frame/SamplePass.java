package org.niftrace.core.internal.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Some samples of every pixel, on one regular grid over the whole picture, so that one pass over the triangles
 * rasterizes them all. Sample (x, y) of the grid lies at ((x + offsetX) / columns, (y + offsetY) / rows), in pixels.
 *
 * @param firstSample the index, among all of a pixel's samples, of the first one in this pass
 * @param columns samples across a pixel
 * @param rows samples down a pixel
 */
public record SamplePass(int firstSample, int columns, int rows, double offsetX, double offsetY) {
    public static final int MAX_SIDE = 8;
    /** One sample, at each pixel's centre. */
    public static final SamplePass CENTERS = new SamplePass(0, 1, 1, 0.5, 0.5);

    /** Steps through a pixel's grid. Coprime to every side, so it visits each row and column, far apart in turn. */
    private static final int STRIDE = 11;

    /** The increments of Roberts's R2 sequence, which spreads the grid offsets of successive passes evenly. */
    private static final double STEP_X = 0.7548776662466927;

    private static final double STEP_Y = 0.5698402909980532;

    /** Divides a pixel's samples into passes that are as large and as square as they can be. */
    public static List<SamplePass> covering(int samples, int maxSide) {
        return covering(samples, first -> maxSide);
    }

    /** The same, with the longest side of each pass as a function of its first sample. */
    public static List<SamplePass> covering(int samples, IntUnaryOperator maxSideAt) {
        List<SamplePass> passes = new ArrayList<>();
        for (int first = 0;
                first < samples;
                first += passes.get(passes.size() - 1).samples()) {
            int maxSide = maxSideAt.applyAsInt(first);
            int rows = Math.min(maxSide, (int) Math.sqrt(samples - first));
            int columns = Math.min(maxSide, (samples - first) / rows);
            passes.add(new SamplePass(
                    first, columns, rows, (0.5 + passes.size() * STEP_X) % 1, (0.5 + passes.size() * STEP_Y) % 1));
        }
        return passes;
    }

    /** Samples per pixel. */
    public int samples() {
        return columns * rows;
    }

    /** One past the index of the pass's last sample. */
    public int endSample() {
        return firstSample + samples();
    }

    /** The column, within each pixel, of the sample with this index. The pass starts with the middle column. */
    public int columnOf(int sample) {
        return ((sample - firstSample) % columns * STRIDE + columns / 2) % columns;
    }

    public int rowOf(int sample) {
        return ((sample - firstSample) / columns * STRIDE + rows / 2) % rows;
    }
}
