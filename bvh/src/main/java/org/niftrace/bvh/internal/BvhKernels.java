package org.niftrace.bvh.internal;

import org.niftrace.core.internal.simd.Simd;

/** One ray or point against all boxes of a node or all triangles of a packet. Each returns one bit for each lane it hit. */
interface BvhKernels {
    static BvhKernels best() {
        return Simd.LANES >= Bvh.WIDTH ? new VectorBvhKernels() : new ScalarBvhKernels();
    }

    int hitBoxes(float[] nodes, int node, BoxTest test, float maxDistance);

    /** Hits lie strictly between 0 and {@code maxDistance}. Only their lanes of the test's results are defined. */
    int hitTriangles(float[] packets, int packet, TriangleTest test, float maxDistance);

    /** Finds the boxes whose squared distance from a point is at most the bound, and sets those distances. */
    int nearBoxes(float[] nodes, int node, float[] point, float boundSquare, float[] squares);

    /** The same for the boxes around a packet's triangles. */
    int nearTriangles(float[] packets, int packet, float[] point, float boundSquare, float[] squares);
}
