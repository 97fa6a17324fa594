package org.niftrace.splats.internal.raster;

/** The splats of one cluster that were instantiated: their ellipses on the screen. It is reused. */
final class ProjectedSplats {
    /** A sprite's floats: its centre, its inverse covariance with the mixed term doubled, its reach and its colour. */
    static final int X = 0;

    static final int Y = 1;
    static final int CONIC = 2;
    static final int REACH_SQUARED = 5;
    static final int COLOR = 6;
    static final int SIZE = 9;

    /** A sprite's chars: the first and the last column and row that it covers, counted in the region. */
    static final int LEFT = 0;

    static final int TOP = 1;
    static final int RIGHT = 2;
    static final int BOTTOM = 3;
    static final int SIDES = 4;

    final float[] values = new float[SIZE * Gaussians.CLUSTER];
    final char[] sides = new char[SIDES * Gaussians.CLUSTER];
    final float[] depths = new float[Gaussians.CLUSTER];
    final int[] gaussians = new int[Gaussians.CLUSTER];

    /** The instance. */
    int id;

    int count;
    float farthest;
}
