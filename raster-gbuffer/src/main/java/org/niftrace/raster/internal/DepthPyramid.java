package org.niftrace.raster.internal;

import java.util.Arrays;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;

/**
 * A hierarchical Z-buffer (Greene, Kass and Miller 1993): an upper bound on the depths in each square of a tile, down
 * to 8 by 8 samples. Drawing only lowers depths, so it need not update the bounds; queries tighten those they visit.
 */
final class DepthPyramid {
    private static final int LEAF_SHIFT = 3;
    private static final int TOP_SHIFT = Integer.numberOfTrailingZeros(TileRasterizer.MAX_SIDE);

    /** Indexed by log2 of a square's side, then by {@link #indexOf}. */
    private final float[][] bounds = new float[TOP_SHIFT + 1][];

    private final boolean[] neededRows;
    private GBuffer buffer = new GBuffer(0);
    private Region tile = buffer.samples();
    /** The current query's rectangle, inclusive and relative to the tile. */
    private int left;

    private int right;
    private int top;
    private int bottom;
    private float nearest;

    /** Rows that are not needed count as occluded. */
    DepthPyramid(boolean[] neededRows) {
        this.neededRows = neededRows;
        Arrays.setAll(bounds, shift -> new float[shift < LEAF_SHIFT ? 0 : 1 << (2 * (TOP_SHIFT - shift))]);
    }

    void start(GBuffer buffer, Region tile) {
        this.buffer = buffer;
        this.tile = tile;
        for (int shift = LEAF_SHIFT; shift <= TOP_SHIFT; shift++) {
            Arrays.fill(bounds[shift], 0);
            for (int row = 0; row << shift < tile.height(); row++) {
                int first = indexOf(shift, 0, row);
                int columns = Scalars.ceilDiv(tile.width(), 1 << shift);
                Arrays.fill(bounds[shift], first, first + columns, Float.POSITIVE_INFINITY);
            }
        }
    }

    /** Whether any sample of the footprint would pass the depth test. */
    boolean isVisible(Footprint footprint) {
        return isVisible(footprint.left, footprint.right, footprint.top, footprint.bottom, footprint.nearest);
    }

    boolean isVisible(int firstColumn, int lastColumn, int firstRow, int lastRow, float depth) {
        left = firstColumn - tile.left();
        right = lastColumn - tile.left();
        top = firstRow - tile.top();
        bottom = lastRow - tile.top();
        nearest = depth;
        int side = Math.max(right - left, bottom - top);
        int shift = Math.max(LEAF_SHIFT, Integer.SIZE - Integer.numberOfLeadingZeros(side));
        return anyVisible(shift, left >> shift, right >> shift, top >> shift, bottom >> shift);
    }

    private boolean anyVisible(int shift, int firstColumn, int lastColumn, int firstRow, int lastRow) {
        for (int row = firstRow; row <= lastRow; row++) {
            for (int column = firstColumn; column <= lastColumn; column++) {
                if (bounds[shift][indexOf(shift, column, row)] >= nearest
                        && (shift == LEAF_SHIFT ? leafVisible(column, row) : squareVisible(shift, column, row))) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean squareVisible(int shift, int column, int row) {
        int finer = shift - 1;
        if (anyVisible(
                finer,
                Math.max(2 * column, left >> finer),
                Math.min(2 * column + 1, right >> finer),
                Math.max(2 * row, top >> finer),
                Math.min(2 * row + 1, bottom >> finer))) {
            return true;
        }
        float[] quarters = bounds[finer];
        int upper = indexOf(finer, 2 * column, 2 * row);
        int lower = indexOf(finer, 2 * column, 2 * row + 1);
        bounds[shift][indexOf(shift, column, row)] = Math.max(
                Math.max(quarters[upper], quarters[upper + 1]), Math.max(quarters[lower], quarters[lower + 1]));
        return false;
    }

    private boolean leafVisible(int column, int row) {
        int firstX = column << LEAF_SHIFT;
        int firstY = row << LEAF_SHIFT;
        int lastX = Math.min(firstX + (1 << LEAF_SHIFT), tile.width()) - 1;
        int lastY = Math.min(firstY + (1 << LEAF_SHIFT), tile.height()) - 1;
        int fromX = Math.max(firstX, left);
        int fromY = Math.max(firstY, top);
        if (farthest(fromX, Math.min(lastX, right), fromY, Math.min(lastY, bottom), nearest) >= nearest) {
            return true;
        }
        bounds[LEAF_SHIFT][indexOf(LEAF_SHIFT, column, row)] =
                farthest(firstX, lastX, firstY, lastY, Float.POSITIVE_INFINITY);
        return false;
    }

    /** A rectangle's maximum depth; stops early at {@code enough}. Positive floats order as their bits do. */
    private float farthest(int firstX, int lastX, int firstY, int lastY, float enough) {
        int maxBits = 0;
        for (int y = firstY; y <= lastY && maxBits < Float.floatToRawIntBits(enough); y++) {
            int start = buffer.index(tile.left(), tile.top() + y);
            for (int x = firstX; x <= lastX && neededRows[y]; x++) {
                maxBits = Math.max(maxBits, Float.floatToRawIntBits(buffer.depth[start + x]));
            }
        }
        return Float.intBitsToFloat(maxBits);
    }

    private static int indexOf(int shift, int column, int row) {
        return (row << (TOP_SHIFT - shift)) + column;
    }
}
