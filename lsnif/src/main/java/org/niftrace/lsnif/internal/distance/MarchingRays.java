package org.niftrace.lsnif.internal.distance;

import org.niftrace.core.internal.simd.Simd;

/**
 * Rays on their way through a distance grid, with a row for each value and a lane for each ray. A ray starts where the
 * given one enters the grid, and its direction has length 1 in grid space, so its positions count in cells.
 */
final class MarchingRays {
    /** The most rays. The distance between two rows has a vector more, which kernels may touch. */
    static final int LANES = 128;

    static final int ROW = LANES + Simd.MAX_LANES;

    /** Three rows each. */
    static final int ORIGIN = 0;

    static final int DIRECTION = ORIGIN + 3 * ROW;

    /** Where it leaves the grid or ends, whichever is first. */
    static final int END = DIRECTION + 3 * ROW;

    /** The side of the surface that it is on: 1 or -1, or 0 while that is not known. */
    static final int SIDE = END + ROW;

    /** Where it is sampled next, or where it hit. */
    static final int POSITION = SIDE + ROW;

    /** By how much the surface is lowered at its origin. */
    static final int LIFT = POSITION + ROW;

    /** The last sample's position, and its height above the surface on the ray's side. */
    static final int LAST_POSITION = LIFT + ROW;

    static final int LAST_HEIGHT = LAST_POSITION + ROW;

    /** The rows from here on hold only within a step. */
    static final int STATE_END = LAST_HEIGHT + ROW;

    /** Three rows each: the place within its cell, and the middle of its brick as seen from the origin. */
    static final int FRACTION = STATE_END;

    static final int MIDDLE = FRACTION + 3 * ROW;

    /** From that middle to the far side of the empty cube; 0 in a stored brick. */
    static final int REACH = MIDDLE + 3 * ROW;

    /** Where it leaves that cube. */
    static final int EXIT = REACH + ROW;

    /** The sampled distance, after those in the cell's two layers. */
    static final int DISTANCE = EXIT + ROW;

    static final int UPPER_DISTANCE = DISTANCE + ROW;

    /** One of the three below. */
    static final int OUTCOME = UPPER_DISTANCE + ROW;

    static final float UNDER_WAY = 0;
    static final float HIT = 1;
    static final float ENDED = 2;

    /** Only while entering: the given ray's distance where it enters, and for each cell from there. */
    static final int ENTRY_DISTANCE = FRACTION;

    static final int DISTANCE_PER_CELL = MIDDLE;

    final float[] values = new float[OUTCOME + ROW];

    /** Its brick's number, and then that brick's entry. */
    final int[] bricks = new int[ROW];

    /** The place of its cell's first sample: within the brick, and then among all. */
    final int[] cells = new int[ROW];

    /** Where its octant's code lies in an entry. */
    final int[] leapShifts = new int[ROW];

    /** The four samples of the cell's lower layer in an int, the first lowest; in a second row those of the upper. */
    final int[] taps = new int[2 * ROW];

    int size;
}
