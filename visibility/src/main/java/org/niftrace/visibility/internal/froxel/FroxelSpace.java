package org.niftrace.visibility.internal.froxel;

import org.niftrace.core.internal.Scalars;

/**
 * How a view cell's frustum is cut into froxels. Lengths are in cell radii, and depths count from the frustum's apex.
 * Slices thicken exponentially with depth, so all froxels have about the same shape. Immutable.
 */
public final class FroxelSpace {
    /** The grid ends this far from the cell's centre: the paper's 30 m for 30 cm. */
    private static final float RANGE = 100;

    /** Low bits of a float depth that the slice table ignores. An entry then spans at most two slices. */
    private static final int TABLE_SHIFT = 15;

    public final int side;

    /** The tangent of half the frustum's field of view. */
    public final float tangent;

    /** The depth of the cell's centre, at which the frustum just holds the cell. */
    public final float pullback;

    public final float near;
    public final float far;

    private final float[] sliceStarts;
    private final short[] sliceByBits;
    private final int nearBits;

    /** The side is a power of two. */
    public FroxelSpace(int side, float tangent) {
        this.side = side;
        this.tangent = tangent;
        pullback = Scalars.sqrt(1 + tangent * tangent) / tangent;
        near = pullback + 1;
        far = pullback + RANGE;
        sliceStarts = new float[side + 1];
        for (int slice = 0; slice < side; slice++) {
            sliceStarts[slice] = (float) (near * StrictMath.pow(far / near, (double) slice / side));
        }
        sliceStarts[side] = far;
        nearBits = Float.floatToRawIntBits(near);
        sliceByBits = new short[((Float.floatToRawIntBits(far) - nearBits) >> TABLE_SHIFT) + 1];
        short slice = 0;
        for (int entry = 0; entry < sliceByBits.length; entry++) {
            while (slice + 1 < side
                    && sliceStarts[slice + 1] <= Float.intBitsToFloat(nearBits + (entry << TABLE_SHIFT))) {
                slice++;
            }
            sliceByBits[entry] = slice;
        }
    }

    /** The slice at a depth: -1 in front of the grid, and {@link #side} behind it. */
    public int sliceOf(float depth) {
        if (!(depth >= near && depth < far)) {
            return depth < near ? -1 : side;
        }
        int slice = sliceByBits[(Float.floatToRawIntBits(depth) - nearBits) >> TABLE_SHIFT];
        return depth < sliceStarts[slice + 1] ? slice : slice + 1;
    }

    /** The depth at which a slice starts, for slices from 0 to {@link #side} inclusive. */
    public float startOf(int slice) {
        return sliceStarts[slice];
    }

    /** The column or row at a coordinate in froxels: -1 before the grid, and {@link #side} after it. */
    public int columnOf(float coordinate) {
        return coordinate < 0 ? -1 : Math.min(side, (int) coordinate);
    }

    /** The tangent of the angle between the axis and the middle of a column or row. */
    public float slopeOf(int column) {
        return tangent * ((2 * column + 1f) / side - 1);
    }

    /** How many froxels an occluder shifts against a point behind it when the eye moves sideways by a radius. */
    public float parallax(float occluderDepth, float depth) {
        return side / (2 * tangent) * (depth - occluderDepth) / ((depth - pullback) * occluderDepth);
    }
}
