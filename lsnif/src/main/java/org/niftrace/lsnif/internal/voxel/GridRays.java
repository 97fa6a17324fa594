package org.niftrace.lsnif.internal.voxel;

import java.util.Arrays;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;

/**
 * A list of rays on their way through a voxel grid, with a row for each value and a lane for each ray. A ray starts
 * where the given one enters the grid, and its direction has length 1 in grid space, so its positions count in voxels.
 *
 * <p>This is the DDA of Amanatides and Woo (1987) without its state: the voxel is found from the position each time,
 * which lets a step be a leap of any length.
 */
public final class GridRays {
    /** A point on a face counts as this far beyond it, which is well above rounding, so that every step advances. */
    public static final float NUDGE = 0x1p-12f;

    /** The row stride. Kernels may touch a vector's worth of lanes past the last ray. */
    public static final int ROW = 400;

    /** Three rows each. */
    public static final int ORIGIN = Simd.ALIGNED_START;

    public static final int DIRECTION = ORIGIN + 3 * ROW;

    /** How far the ray has come. It is exactly 0 only at an origin that lies within the grid. */
    public static final int POSITION = DIRECTION + 3 * ROW;

    /** The position at which the ray leaves the grid or ends, whichever is first. */
    public static final int END = POSITION + ROW;

    static final int ENTRY_DISTANCE = END + ROW;
    static final int DISTANCE_PER_VOXEL = ENTRY_DISTANCE + ROW;

    /** The ray's index in its batch, as raw bits. */
    private static final int INDEX = DISTANCE_PER_VOXEL + ROW;

    /** The position of a ray that has just come in from outside. */
    static final float JUST_ENTERED = 1e-10f;

    /** Keeps a direction's components away from 0, since they are divided by. */
    public static final float TINY_DIRECTION = 1e-12f;

    public final float[] values = new float[INDEX + ROW];

    /** What {@link #look} found: each ray's voxel in three rows, its {@link VoxelGrid} cell, and that cell's leap. */
    final float[] voxels = new float[3 * ROW];

    final int[] cells = new int[ROW];
    final int[] leaps = new int[ROW];

    int size;

    public GridRays() {
        // Lanes that never held a ray must not make NaNs, which would stay in the network's inputs.
        Arrays.fill(values, DIRECTION, POSITION, 1);
    }

    public int size() {
        return size;
    }

    /** The ray's index in its batch. */
    public int index(int lane) {
        return Float.floatToRawIntBits(values[INDEX + lane]);
    }

    /** Converts a position to a distance along the given ray. */
    public float distanceAt(int lane, float position) {
        return values[ENTRY_DISTANCE + lane] + position * values[DISTANCE_PER_VOXEL + lane];
    }

    public float positionAt(int lane, float distance) {
        return (distance - values[ENTRY_DISTANCE + lane]) / values[DISTANCE_PER_VOXEL + lane];
    }

    /** Finds the voxel that each ray is in. */
    public void look(VoxelGrid grid) {
        Arrays.fill(cells, 0, size, 0);
        for (int axis = 0; axis < 3; axis++) {
            MarchKernels.BEST.addToCells(this, axis, grid);
        }
        for (int lane = 0; lane < size; lane++) {
            leaps[lane] = grid.leaps[cells[lane]];
        }
    }

    /** After a {@link #look}, takes each ray across the empty cube ahead. One in an occupied voxel stays. */
    public void leap() {
        MarchKernels.BEST.leap(this);
    }

    /** 1 if the last {@link #look} found an occupied voxel, and otherwise 0. An int keeps callers branch-free. */
    public int occupied(int lane) {
        return (leaps[lane] - 1) >>> 31;
    }

    /** 1 if the ray has not reached its end, and 0 if it has or if its position is NaN. */
    public int underWay(int lane) {
        int position = Float.floatToRawIntBits(values[POSITION + lane]) & Integer.MAX_VALUE;
        return (position - Float.floatToRawIntBits(values[END + lane])) >>> 31;
    }

    /** 1 while a ray whose origin is within the grid has not moved, and otherwise 0. */
    public int atOrigin(int lane) {
        return (Float.floatToRawIntBits(values[POSITION + lane]) - 1) >>> 31;
    }

    /** Appends some of a batch's object-space rays. One that misses the grid, or holds a NaN, has ended at once. */
    void enter(RayBatch batch, int first, int count, GridSpace space, boolean endless) {
        MarchKernels.BEST.enter(batch, first, count, space, endless, this);
        for (int added = 0; added < count; added++) {
            values[INDEX + size++] = Float.intBitsToFloat(first + added);
        }
    }

    /** Appends the rays in some lanes of a list, which may be this one if the lanes only move forward. */
    void append(GridRays source, int[] lanes, int count) {
        float[] from = source.values;
        for (int added = 0; added < count; added++) {
            int lane = lanes[added];
            int target = size + added;
            for (int row = ORIGIN; row <= INDEX; row += ROW) {
                values[row + target] = from[row + lane];
            }
        }
        size += count;
    }

    /** Replaces this list's rays with the last {@code count} of another list, and removes them there. */
    void takeLast(GridRays source, int count) {
        source.size -= count;
        size = count;
        for (int row = ORIGIN; row <= INDEX; row += ROW) {
            System.arraycopy(source.values, row + source.size, values, row, count);
        }
    }
}
