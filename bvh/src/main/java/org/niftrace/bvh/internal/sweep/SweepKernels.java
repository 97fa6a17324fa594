package org.niftrace.bvh.internal.sweep;

import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;

/**
 * The inner loops of the sweeps. Each takes the first {@code count} rays of a block, and may run on to a whole vector.
 */
interface SweepKernels {
    SweepKernels BEST = Simd.AVAILABLE ? new VectorSweepKernels() : new ScalarSweepKernels();

    /** The rays that are swept at a time, and the distance between the rows of a block. */
    int ROW = 256;

    /** A block starts with three rows of origins, three of directions, and one of the distances at which rays end. */
    int ORIGIN = 0;

    int DIRECTION = 3 * ROW;
    int END = 6 * ROW;

    /** Copies rays into the first rows of a block. */
    static void load(RayBatch rays, int first, int count, float[] block) {
        for (int axis = 0; axis < 3; axis++) {
            System.arraycopy(rays.origin.along(axis), first, block, ORIGIN + axis * ROW, count);
            System.arraycopy(rays.direction.along(axis), first, block, DIRECTION + axis * ROW, count);
        }
        System.arraycopy(rays.maxDistance, first, block, END, count);
    }

    /** Replaces a row by its inverses, which stay finite, so that a plane through an origin makes no NaN. */
    void invert(float[] block, int row, int count);

    /**
     * Sets {@code bit} in the masks of the rays that cross a box. Their directions are inverted.
     *
     * @param box the place of its three minima and three maxima among the boxes
     */
    void markCrossings(float[] block, float[] boxes, int box, int bit, int[] masks, int first, int count);

    /** Sets one row of {@link TriangleSweep#MOMENT}, the origin cross the direction. */
    void findMoments(float[] block, int axis, int count);

    /** Sets a row to how each ray passes the edge whose six Plücker coordinates start at {@code edge}. */
    void passEdge(float[] block, float[] triangles, int edge, int row, int count);

    /** Sets {@link TriangleSweep#DISTANCE} to where each ray meets the plane whose normal and offset start there. */
    void meetPlane(float[] block, float[] triangles, int plane, int count);

    /** Records the triangle for the rays that hit it, and ends them there. */
    void keepHits(float[] block, float triangle, int count);
}
