package org.niftrace.bvh.internal.sweep;

import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.internal.simd.Simd;

/** The sweeps' inner loops. Each processes {@code count} rays of a block, perhaps rounded up to a whole vector. */
interface SweepKernels {
    SweepKernels BEST = Simd.AVAILABLE ? new VectorSweepKernels() : new ScalarSweepKernels();

    /** The rays per block, which is also the stride between its rows. */
    int ROW = 256;

    /** A block starts with three rows of origins, three of directions, and one of the distances at which rays end. */
    int ORIGIN = Simd.ALIGNED_START;

    int DIRECTION = ORIGIN + 3 * ROW;
    int END = DIRECTION + 3 * ROW;

    /** Copies rays into the first rows of a block. */
    static void load(RayBatch rays, int first, int count, float[] block) {
        for (int axis = 0; axis < 3; axis++) {
            System.arraycopy(rays.origin.along(axis), first, block, ORIGIN + axis * ROW, count);
            System.arraycopy(rays.direction.along(axis), first, block, DIRECTION + axis * ROW, count);
        }
        System.arraycopy(rays.maxDistance, first, block, END, count);
    }

    /** Replaces a row by its reciprocals, clamped to finite values so that a plane through an origin gives no NaN. */
    void invert(float[] block, int row, int count);

    /**
     * Sets {@code bit} in the masks of the rays that cross a box. The block must hold reciprocal directions.
     *
     * @param box the offset in {@code boxes} of its three minima and three maxima
     */
    void markCrossings(float[] block, float[] boxes, int box, int bit, int[] masks, int first, int count);

    /** Sets one row of {@link TriangleSweep#MOMENT}, the origin cross the direction. */
    void findMoments(float[] block, int axis, int count);

    /** Sets a row to each ray's Plücker side product with the edge whose six coordinates start at {@code edge}. */
    void findSideProducts(float[] block, float[] triangles, int edge, int row, int count);

    /** Sets {@link TriangleSweep#DISTANCE} to each ray's distance to the plane (normal, offset) at {@code plane}. Returns false if no ray gets that far. */
    boolean intersectPlane(float[] block, float[] triangles, int plane, int count);

    /** Records the triangle for the rays that hit it, and ends them there. */
    void keepHits(float[] block, float triangle, int count);
}
