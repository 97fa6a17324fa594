package org.niftrace.core.internal.ray;

/** Finds the first hits of object-space rays in one object: at least their distances and normals. */
public interface BatchTracer {
    void trace(RayBatch rays, HitBatch hits);

    /** The memory of its BVH or its model. */
    long accelerationBytes();
}
