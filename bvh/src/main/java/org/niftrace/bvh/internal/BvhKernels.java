package org.niftrace.bvh.internal;

import org.niftrace.core.internal.simd.Simd;

/** Tests a ray or point against all boxes of a node or triangles of a packet. Each returns a bit mask of lanes. */
interface BvhKernels {
    static BvhKernels best() {
        return Simd.LANES >= Bvh.WIDTH ? new VectorBvhKernels() : new ScalarBvhKernels();
    }

    int hitBoxes(float[] nodes, int node, RayBoxQuery test, float maxDistance);

    /** Hits lie strictly between 0 and {@code maxDistance}. Only their lanes of the test's results are defined. */
    int hitTriangles(float[] packets, int packet, RayTriangleQuery test, float maxDistance);

    /** Finds the boxes within a squared distance of a point, and writes each lane's squared distance. */
    int nearBoxes(float[] nodes, int node, float[] point, float boundSquared, float[] squares);

    /** As {@link #nearBoxes}, for the bounding boxes of a packet's triangles. */
    int nearTriangles(float[] packets, int packet, float[] point, float boundSquared, float[] squares);
}
