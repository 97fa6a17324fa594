package org.niftrace.bvh.internal;

import org.niftrace.core.internal.ray.Ray;

/**
 * A ray prepared for the watertight test (Woop, Benthin and Wald 2013), and its results on one packet. Corners are
 * sheared so that the ray runs along the "depth" axis; two triangles then compute their shared edge from the same
 * numbers, and no ray passes between them.
 */
final class RayTriangleQuery {
    final float[] distances = new float[Bvh.WIDTH];

    /** The barycentric weights of each triangle's second and third vertex. */
    final float[] secondWeights = new float[Bvh.WIDTH];

    final float[] thirdWeights = new float[Bvh.WIDTH];

    /** Offsets within a packet's vertex of the rows for the ray's permuted axes (the paper's kx, ky and kz). */
    int acrossRow;

    int upRow;
    int depthRow;
    float originAcross;
    float originUp;
    float originDepth;
    float shearAcross;
    float shearUp;
    float inverseDepth;

    private final float[] origin = new float[3];
    private final float[] direction = new float[3];

    void prepare(Ray ray) {
        // Through arrays, because choosing an axis by branches would be mispredicted for most rays.
        origin[0] = ray.origin.x;
        origin[1] = ray.origin.y;
        origin[2] = ray.origin.z;
        direction[0] = ray.direction.x;
        direction[1] = ray.direction.y;
        direction[2] = ray.direction.z;
        int depth = Math.max(rank(0), Math.max(rank(1), rank(2))) & 3;
        int across = (depth + 1) % 3;
        int up = (depth + 2) % 3;
        acrossRow = across * Bvh.WIDTH;
        upRow = up * Bvh.WIDTH;
        depthRow = depth * Bvh.WIDTH;
        originAcross = origin[across];
        originUp = origin[up];
        originDepth = origin[depth];
        inverseDepth = 1 / direction[depth];
        shearAcross = direction[across] * inverseDepth;
        shearUp = direction[up] * inverseDepth;
    }

    /** A sort key: the direction's magnitude along an axis, with the axis in the two low bits. */
    private int rank(int axis) {
        return (Float.floatToRawIntBits(Math.abs(direction[axis])) & ~3) | axis;
    }
}
