package org.niftrace.splats.internal.raster;

/** One cluster's <i>sprites</i>: the screen-space ellipses of the Gaussians that survived culling. Reused. */
final class ProjectedSplats {
    /** Offsets in {@link #values}: centre, inverse covariance as (xx, 2 xy, yy), squared reach in sigmas, RGB. */
    static final int X = 0;

    static final int Y = 1;
    static final int CONIC = 2;
    static final int REACH_SQUARED = 5;
    static final int COLOR = 6;
    static final int SIZE = 9;

    /** Offsets in {@link #sides}: the inclusive pixel bounds, relative to the region's corner. */
    static final int LEFT = 0;

    static final int TOP = 1;
    static final int RIGHT = 2;
    static final int BOTTOM = 3;
    static final int SIDES = 4;

    final float[] values = new float[SIZE * Gaussians.CLUSTER];
    final char[] sides = new char[SIDES * Gaussians.CLUSTER];
    final float[] depths = new float[Gaussians.CLUSTER];
    final int[] gaussians = new int[Gaussians.CLUSTER];

    /** The instance's id. */
    int id;

    int count;
    float farthest;
}
