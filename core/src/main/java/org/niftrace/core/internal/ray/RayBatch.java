package org.niftrace.core.internal.ray;

import org.niftrace.core.internal.simd.Simd;

/** A queue of rays, as a structure of arrays that is allocated once. */
public final class RayBatch {
    public final Vector3Array origin;
    public final Vector3Array direction;
    public final float[] maxDistance;
    private final int capacity;
    private int size;

    public RayBatch(int capacity) {
        this.capacity = capacity;
        // A kernel may read a whole vector that starts at the last ray.
        origin = new Vector3Array(capacity + Simd.MAX_LANES);
        direction = new Vector3Array(capacity + Simd.MAX_LANES);
        maxDistance = new float[capacity + Simd.MAX_LANES];
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return capacity;
    }

    public boolean isFull() {
        return size == capacity;
    }

    public void clear() {
        size = 0;
    }

    /** Appends a copy of the ray and returns its index. */
    public int add(Ray ray) {
        origin.set(size, ray.origin);
        direction.set(size, ray.direction);
        maxDistance[size] = ray.maxDistance;
        return size++;
    }

    /** Appends so many rays, which the caller then sets, and returns the first one's index. */
    public int grow(int count) {
        size += count;
        return size - count;
    }

    public Ray get(int index, Ray destination) {
        origin.get(index, destination.origin);
        direction.get(index, destination.direction);
        destination.maxDistance = maxDistance[index];
        return destination;
    }
}
