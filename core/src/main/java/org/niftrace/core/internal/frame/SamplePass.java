package org.niftrace.core.internal.frame;

import java.util.ArrayList;
import java.util.List;

/**
 * Some samples of every pixel, on one regular grid over the whole picture, so that one pass over the triangles
 * rasterizes them all. Sample (x, y) of the grid lies at ((x + offsetX) / columns, (y + offsetY) / rows), in pixels.
 *
 * @param firstSample the number that a pixel's first sample of this pass has among all of its samples
 * @param columns samples across a pixel
 * @param rows samples down a pixel
 */
public record SamplePass(int firstSample, int columns, int rows, double offsetX, double offsetY) {
    public static final int MAX_SIDE = 8;
    /** One sample, at each pixel's centre. */
    public static final SamplePass CENTERS = new SamplePass(0, 1, 1, 0.5, 0.5);

    /** It shares no factor with any side, so it visits all rows and columns, and consecutive samples lie far apart. */
    private static final int STRIDE = 11;

    /** The steps of Roberts's R2 sequence, which keeps the passes' grids evenly between each other. */
    private static final double STEP_X = 0.7548776662466927;

    private static final double STEP_Y = 0.5698402909980532;

    /** Divides a pixel's samples into passes that are as large and as square as they can be. */
    public static List<SamplePass> covering(int samples, int largestSide) {
        List<SamplePass> passes = new ArrayList<>();
        for (int first = 0;
                first < samples;
                first += passes.get(passes.size() - 1).samples()) {
            int rows = Math.min(largestSide, (int) Math.sqrt(samples - first));
            int columns = Math.min(largestSide, (samples - first) / rows);
            passes.add(new SamplePass(
                    first, columns, rows, (0.5 + passes.size() * STEP_X) % 1, (0.5 + passes.size() * STEP_Y) % 1));
        }
        return passes;
    }

    /** The samples of one pixel. */
    public int samples() {
        return columns * rows;
    }

    /** The number after that of its last sample. */
    public int endSample() {
        return firstSample + samples();
    }

    /** The column within each pixel of the sample with this number. The first is the middle one. */
    public int columnOf(int sample) {
        return ((sample - firstSample) % columns * STRIDE + columns / 2) % columns;
    }

    public int rowOf(int sample) {
        return ((sample - firstSample) / columns * STRIDE + rows / 2) % rows;
    }
}
