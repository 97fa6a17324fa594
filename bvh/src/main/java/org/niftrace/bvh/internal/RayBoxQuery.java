package org.niftrace.bvh.internal;

import org.niftrace.core.internal.ray.Ray;

/** A ray prepared for slab tests, and the distances at which it enters one node's children. */
final class RayBoxQuery {
    /** Scales exit distances past the rounding error of the box and triangle tests (Ize 2013), so no ray leaks. */
    static final float EXIT_SLACK = 1 + 0x1p-20f;

    /** Per child, as float bits. They compare correctly as ints because they are never negative. */
    final int[] entryDistances = new int[Bvh.WIDTH];

    float originX;
    float originY;
    float originZ;
    float inverseX;
    float inverseY;
    float inverseZ;

    /** Offsets within a node of the rows that hold the near and the far slab planes for this ray's direction. */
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

    /** Clamped to a finite value: infinity would give NaN for a plane through the ray's origin. */
    private static float inverse(float direction) {
        float inverse = 1 / direction;
        return Float.isInfinite(inverse) ? Math.copySign(Float.MAX_VALUE, inverse) : inverse;
    }

    private static int maximaIfNegative(float value) {
        return (Float.floatToRawIntBits(value) >> 31) & Bvh.MAXIMA;
    }
}
