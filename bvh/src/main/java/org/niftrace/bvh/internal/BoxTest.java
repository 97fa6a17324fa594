package org.niftrace.bvh.internal;

import org.niftrace.core.internal.ray.Ray;

/** A ray prepared for slab tests, and the distances at which it enters one node's children. */
final class BoxTest {
    /** Pushes each exit out past the rounding of this test and of the triangles' (Ize 2013), so that no ray leaks. */
    static final float EXIT_SLACK = 1 + 0x1p-20f;

    /** Float bits. They order as ints because they are never negative. */
    final int[] entryDistances = new int[Bvh.WIDTH];

    float originX;
    float originY;
    float originZ;
    float inverseX;
    float inverseY;
    float inverseZ;

    /** Within a node, the rows of the planes that the ray meets first and last on each axis. */
    int nearRowX;

    int nearRowY;
    int nearRowZ;
    int farRowX;
    int farRowY;
    int farRowZ;

    void prepare(Ray ray) {
        originX = ray.origin.x;
        originY = ray.origin.y;
        originZ = ray.origin.z;
        inverseX = inverse(ray.direction.x);
        inverseY = inverse(ray.direction.y);
        inverseZ = inverse(ray.direction.z);
        nearRowX = maximaIfNegative(inverseX);
        nearRowY = maximaIfNegative(inverseY) + Bvh.WIDTH;
        nearRowZ = maximaIfNegative(inverseZ) + 2 * Bvh.WIDTH;
        farRowX = maximaIfNegative(-inverseX);
        farRowY = maximaIfNegative(-inverseY) + Bvh.WIDTH;
        farRowZ = maximaIfNegative(-inverseZ) + 2 * Bvh.WIDTH;
    }

    /** An infinite inverse would make NaN of a plane that touches the origin. */
    private static float inverse(float direction) {
        float inverse = 1 / direction;
        return Float.isInfinite(inverse) ? Math.copySign(Float.MAX_VALUE, inverse) : inverse;
    }

    private static int maximaIfNegative(float value) {
        return (Float.floatToRawIntBits(value) >> 31) & Bvh.MAXIMA;
    }
}
