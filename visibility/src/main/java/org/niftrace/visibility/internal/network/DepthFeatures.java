package org.niftrace.visibility.internal.network;

import java.util.Arrays;
import org.niftrace.core.internal.Scalars;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.FroxelSpace;

/**
 * Features of a froxel from the observation's depth buffers: above all, how many samples around it reach its depth. The
 * convolutions would take far longer to learn that from occupancy, which cannot tell a leaf from a wall. The features
 * are invariant to mirroring the grid. Immutable.
 */
final class DepthFeatures {
    static final int COUNT = 32;

    private static final int[] RADII = {0, 1, 2, 4, 8, 16};

    /** The radii of further windows, as multiples of the nearest occluder's parallax. */
    private static final float[] SWEEPS = {0.5f, 1, 1.6f};

    private static final int COLUMN_SAMPLES = CellObservation.SAMPLES * CellObservation.SAMPLES;

    private final FroxelSpace space;
    private final FroxelCounts occupied;
    private final FroxelCounts sampled;

    /** By slice, a summed-area table of the samples that reach it. */
    private final int[][] reaching;

    /** By column, the nearest and the farthest slice in which a sample hits. */
    private final int[] fronts;

    private final int[] backs;

    /** If not guided, the features are those of empty depth buffers. */
    DepthFeatures(CellObservation observation, boolean guided) {
        space = observation.space();
        occupied = new FroxelCounts(observation.occupied());
        sampled = new FroxelCounts(guided ? observation.sampled() : new FroxelGrid(space.side));
        int side = space.side;
        fronts = new int[side * side];
        backs = new int[side * side];
        Arrays.fill(fronts, side);
        byte[] ending = new byte[(side + 1) * side * side];
        for (int sample = 0; sample < observation.firstSlices().length; sample++) {
            int column = observation.columnOf(sample);
            int slice = guided ? observation.firstSlices()[sample] : side;
            fronts[column] = Math.min(fronts[column], slice);
            backs[column] = Math.max(backs[column], slice);
            ending[slice * side * side + column]++;
        }
        reaching = new int[side + 1][];
        int[] byColumn = new int[side * side];
        for (int slice = side; slice >= 0; slice--) {
            reaching[slice] = accumulate(ending, slice, byColumn);
        }
    }

    /** Whether the apex's depth buffer or a viewpoint has a hit in the froxel. */
    boolean isSeen(int x, int y, int z) {
        return count(x, y, z, 0) > count(x, y, z + 1, 0) || sampled.around(x, y, 0, z, z) > 0;
    }

    /** Writes {@link #COUNT} numbers, most of them from -1 to 1. */
    void write(int x, int y, int z, float[] features, int first) {
        int at = first;
        for (int radius : RADII) {
            features[at++] = logFraction(x, y, z, radius);
        }
        int front = fronts[y * space.side + x];
        int back = backs[y * space.side + x];
        for (float sweep : SWEEPS) {
            features[at++] = sweptLogFraction(x, y, z, front, sweep);
        }
        features[at++] = sweptLogFraction(x, y, z, back, 1);
        features[at++] = log2(1 + parallax(front, z)) / 2 - 1;
        features[at++] = signedLog(z - front);
        features[at++] = signedLog(z - back);
        features[at++] = logFraction(x, y, z - 1, 1);
        features[at++] = logFraction(x, y, z - 2, 1);
        features[at++] = logFraction(x, y, z - 4, 2);
        features[at++] = logFraction(x, y, z + 1, 1);
        features[at++] = log2(1f + count(x, y, z, 0) - count(x, y, z + 1, 0)) / 2;
        features[at++] = log2(1f + count(x, y, z - 1, 1) - count(x, y, z + 2, 1)) / 4;
        features[at++] = occupied.around(x, y, 1, z, z) / 4.5f - 1;
        features[at++] = occupied.around(x, y, 1, z - 1, z - 1) / 4.5f - 1;
        features[at++] = 2f * sampled.around(x, y, 0, z, z) - 1;
        features[at++] = log2(1f + sampled.around(x, y, 1, z, z)) / 2;
        features[at++] = log2(1f + sampled.around(x, y, 1, z - 1, z - 1)) / 2;
        features[at++] = log2(1f + sampled.around(x, y, 0, z + 1, space.side)) / 2;
        features[at++] = log2(1f + sampled.around(x, y, 1, z + 1, space.side)) / 3;
        features[at++] = log2(1f + sampled.around(x, y, 4, z, space.side)) / 4;
        features[at++] = logSeenFraction(x, y, z, 2);
        features[at++] = logSeenFraction(x, y, z, 6);
        features[at++] = 2f * z / space.side - 1;
        features[at++] = 2 * Math.max(Math.abs(space.slopeOf(x)), Math.abs(space.slopeOf(y))) / space.tangent - 1;
        features[at] = log2(space.tangent);
    }

    /** Adds the samples that end in a slice to those behind it, and returns their summed-area table. */
    private int[] accumulate(byte[] ending, int slice, int[] byColumn) {
        int side = space.side;
        int[] table = new int[(side + 1) * (side + 1)];
        for (int y = 0; y < side; y++) {
            int inRow = 0;
            for (int x = 0; x < side; x++) {
                byColumn[y * side + x] += ending[(slice * side + y) * side + x];
                inRow += byColumn[y * side + x];
                table[(y + 1) * (side + 1) + x + 1] = inRow + table[y * (side + 1) + x + 1];
            }
        }
        return table;
    }

    private float parallax(int occluder, int z) {
        return occluder >= z ? 0 : space.parallax(space.startOf(occluder), space.startOf(z));
    }

    /** {@link #logFraction} in the window where the cell's lines of sight to the froxel cross an occluder's slice. */
    private float sweptLogFraction(int x, int y, int z, int occluder, float sweep) {
        float parallax = parallax(occluder, z);
        float slopeX = space.slopeOf(x);
        float slopeY = space.slopeOf(y);
        float shift = parallax * space.pullback;
        int radius = Math.round(sweep * parallax * Scalars.length(1, slopeX, slopeY));
        return logFraction(x - (int) Math.rint(slopeX * shift), y - (int) Math.rint(slopeY * shift), z, radius);
    }

    /** The fraction of a window's samples that reach a slice, on a log scale from -1 (none) to 1 (all). */
    private float logFraction(int x, int y, int z, int radius) {
        int samples = Math.max(COLUMN_SAMPLES, count(x, y, 0, radius));
        return 2 * log2(1f + count(x, y, z, radius)) / log2(1f + samples) - 1;
    }

    private int count(int x, int y, int z, int radius) {
        int side = space.side;
        int[] table = reaching[Scalars.clamp(z, 0, side)];
        int left = Scalars.clamp(x - radius, 0, side);
        int right = Scalars.clamp(x + radius + 1, 0, side);
        int top = Scalars.clamp(y - radius, 0, side) * (side + 1);
        int bottom = Scalars.clamp(y + radius + 1, 0, side) * (side + 1);
        return table[bottom + right] - table[bottom + left] - table[top + right] + table[top + left];
    }

    /** The fraction of a box's occupied froxels that the viewpoints see, on a log scale. */
    private float logSeenFraction(int x, int y, int z, int radius) {
        int front = z - radius / 2;
        int back = z + radius / 2;
        return 1
                + (log2(1f + sampled.around(x, y, radius, front, back))
                                - log2(1f + occupied.around(x, y, radius, front, back)))
                        / 3;
    }

    private static float signedLog(int slices) {
        return Math.copySign(log2(1f + Math.abs(slices)) / 4, (float) slices);
    }

    /** A piecewise linear log2, which serves a network as well, and gives the same bits on every machine. */
    private static float log2(float value) {
        return (float) (Float.floatToRawIntBits(value) - Float.floatToRawIntBits(1)) / (1 << Scalars.MANTISSA_BITS);
    }

    /** A summed-volume table, which counts a grid's froxels in any box in constant time. Immutable. */
    private static final class FroxelCounts {
        private final int side;

        /** By (z, y, x), each from 0 to the side: the count of set froxels with all three coordinates lower. */
        private final int[] sums;

        FroxelCounts(FroxelGrid grid) {
            side = grid.side;
            int row = side + 1;
            int slice = row * row;
            sums = new int[slice * row];
            for (int z = 0; z < side; z++) {
                for (int y = 0; y < side; y++) {
                    int inRow = 0;
                    for (int x = 0, at = indexOf(1, y + 1, z + 1); x < side; x++, at++) {
                        inRow += grid.has(grid.placeOf(x, y, z)) ? 1 : 0;
                        sums[at] = inRow + sums[at - row] + sums[at - slice] - sums[at - row - slice];
                    }
                }
            }
        }

        /** The count within a square radius of column (x, y), in the slices from front to back inclusive. */
        int around(int x, int y, int radius, int front, int back) {
            return before(x, y, radius, back + 1) - before(x, y, radius, front);
        }

        private int before(int x, int y, int radius, int slice) {
            int left = Math.max(0, x - radius);
            int right = Math.min(side, x + radius + 1);
            int top = indexOf(0, Math.max(0, y - radius), Scalars.clamp(slice, 0, side));
            int bottom = indexOf(0, Math.min(side, y + radius + 1), Scalars.clamp(slice, 0, side));
            return sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left];
        }

        private int indexOf(int x, int y, int z) {
            return (z * (side + 1) + y) * (side + 1) + x;
        }
    }
}
