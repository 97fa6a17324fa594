package org.niftrace.lsnif.internal.distance;

import org.niftrace.core.internal.simd.Simd;

/**
 * Rays on their way through a distance grid, with a row for each value and a lane for each ray. A ray starts where the
 * given one enters the grid, and its direction has length 1 in grid space, so its positions count in cells.
 */
final class MarchingRays {
    /** The capacity in rays. The row stride adds one vector of padding, which kernels may touch. */
    static final int LANES = 128;

    static final int ROW = LANES + Simd.MAX_LANES;

    /** Three rows each. */
    static final int ORIGIN = Simd.ALIGNED_START;

    static final int DIRECTION = ORIGIN + 3 * ROW;

    /** The position at which the ray leaves the grid or ends, whichever is first. */
    static final int END = DIRECTION + 3 * ROW;

    /** The side of the surface that the ray is on: 1 or -1, or 0 while that is not known. */
    static final int SIDE = END + ROW;

    /** The position of the ray's next sample, or of its hit. */
    static final int POSITION = SIDE + ROW;

    /** How far the surface is pushed down at the ray's origin, against self-intersection. */
    static final int LIFT = POSITION + ROW;

    /** The last sample's position, and its height above the surface on the ray's side. */
    static final int LAST_POSITION = LIFT + ROW;

    static final int LAST_HEIGHT = LAST_POSITION + ROW;

    /** The rows from here on are temporaries of one step. */
    static final int STATE_END = LAST_HEIGHT + ROW;

    /** Three rows each: the fractional position in the cell, and the brick's centre relative to the ray's origin. */
    static final int FRACTION = STATE_END;

    static final int MIDDLE = FRACTION + 3 * ROW;

    /** The distance from the brick's centre to the far faces of the empty cube; 0 in a stored brick. */
    static final int REACH = MIDDLE + 3 * ROW;

    /** The position at which the ray leaves the empty cube. */
    static final int EXIT = REACH + ROW;

    /** The interpolated distance. During interpolation, these rows hold it for the cell's lower and upper layer. */
    static final int DISTANCE = EXIT + ROW;

    static final int UPPER_DISTANCE = DISTANCE + ROW;

    /** One of the three below. */
    static final int OUTCOME = UPPER_DISTANCE + ROW;

    static final float UNDER_WAY = 0;
    static final float HIT = 1;
    static final float ENDED = 2;

    /** Only for waiting rays: the original ray's distance at the entry point, and its distance per cell. */
    static final int ENTRY_DISTANCE = FRACTION;

    static final int DISTANCE_PER_CELL = MIDDLE;

    final float[] values = new float[OUTCOME + ROW];

    /** The index of each ray's brick, later replaced by that brick's entry. */
    final int[] bricks = new int[ROW];

    /** The offset of the first sample of each ray's cell: within the brick, and later within the whole grid. */
    final int[] cells = new int[ROW];

    /** The bit offset, in a brick's entry, of the leap code for each ray's octant. */
    final int[] leapShifts = new int[ROW];

    /** The four samples of the cell's lower layer, packed low byte first. A second row has the upper layer's. */
    final int[] taps = new int[2 * ROW];

    int size;
}
