package org.niftrace.raster.internal;

import java.util.Arrays;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;

/**
 * For squares of a tile, from the whole down to 8 by 8 samples, a depth that none of theirs is above (Greene, Kass and
 * Miller 1993). Drawing only lowers depths, so a bound stays true, and it is the queries that tighten the ones they
 * meet.
 */
final class DepthPyramid {
    private static final int LEAF_SHIFT = 3;
    private static final int TOP_SHIFT = Integer.numberOfTrailingZeros(TileRasterizer.MAX_SIDE);

    /** By the logarithm of a square's side, then row by row. */
    private final float[][] bounds = new float[TOP_SHIFT + 1][];

    private final boolean[] neededRows;
    private GBuffer buffer = new GBuffer(0);
    private Region tile = buffer.samples();
    /** The query, within the tile. */
    private int left;

    private int right;
    private int top;
    private int bottom;
    private float nearest;

    /** The rows that a tile does not need count as hidden. */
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
                int first = place(shift, 0, row);
                Arrays.fill(
                        bounds[shift],
                        first,
                        first + Scalars.ceilDiv(tile.width(), 1 << shift),
                        Float.POSITIVE_INFINITY);
            }
        }
    }

    /** Whether any of a footprint's samples is at its depth or further. */
    boolean shows(Footprint footprint) {
        return shows(footprint.left, footprint.right, footprint.top, footprint.bottom, footprint.nearest);
    }

    boolean shows(int firstColumn, int lastColumn, int firstRow, int lastRow, float depth) {
        left = firstColumn - tile.left();
        right = lastColumn - tile.left();
        top = firstRow - tile.top();
        bottom = lastRow - tile.top();
        nearest = depth;
        int side = Math.max(right - left, bottom - top);
        int shift = Math.max(LEAF_SHIFT, Integer.SIZE - Integer.numberOfLeadingZeros(side));
        return anyShows(shift, left >> shift, right >> shift, top >> shift, bottom >> shift);
    }

    private boolean anyShows(int shift, int firstColumn, int lastColumn, int firstRow, int lastRow) {
        for (int row = firstRow; row <= lastRow; row++) {
            for (int column = firstColumn; column <= lastColumn; column++) {
                if (bounds[shift][place(shift, column, row)] >= nearest
                        && (shift == LEAF_SHIFT ? leafShows(column, row) : squareShows(shift, column, row))) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean squareShows(int shift, int column, int row) {
        int finer = shift - 1;
        if (anyShows(
                finer,
                Math.max(2 * column, left >> finer),
                Math.min(2 * column + 1, right >> finer),
                Math.max(2 * row, top >> finer),
                Math.min(2 * row + 1, bottom >> finer))) {
            return true;
        }
        float[] quarters = bounds[finer];
        int upper = place(finer, 2 * column, 2 * row);
        int lower = place(finer, 2 * column, 2 * row + 1);
        bounds[shift][place(shift, column, row)] = Math.max(
                Math.max(quarters[upper], quarters[upper + 1]), Math.max(quarters[lower], quarters[lower + 1]));
        return false;
    }

    private boolean leafShows(int column, int row) {
        int firstX = column << LEAF_SHIFT;
        int firstY = row << LEAF_SHIFT;
        int lastX = Math.min(firstX + (1 << LEAF_SHIFT), tile.width()) - 1;
        int lastY = Math.min(firstY + (1 << LEAF_SHIFT), tile.height()) - 1;
        if (farthest(
                        Math.max(firstX, left),
                        Math.min(lastX, right),
                        Math.max(firstY, top),
                        Math.min(lastY, bottom),
                        nearest)
                >= nearest) {
            return true;
        }
        bounds[LEAF_SHIFT][place(LEAF_SHIFT, column, row)] =
                farthest(firstX, lastX, firstY, lastY, Float.POSITIVE_INFINITY);
        return false;
    }

    /**
     * The greatest depth in a rectangle, or any that is enough. Depths are positive, so their bits order as they do.
     */
    private float farthest(int firstX, int lastX, int firstY, int lastY, float enough) {
        int most = 0;
        for (int y = firstY; y <= lastY && most < Float.floatToRawIntBits(enough); y++) {
            int start = buffer.index(tile.left(), tile.top() + y);
            for (int x = firstX; x <= lastX && neededRows[y]; x++) {
                most = Math.max(most, Float.floatToRawIntBits(buffer.depth[start + x]));
            }
        }
        return Float.intBitsToFloat(most);
    }

    private static int place(int shift, int column, int row) {
        return (row << (TOP_SHIFT - shift)) + column;
    }
}
