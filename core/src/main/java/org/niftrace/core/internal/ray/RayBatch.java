package org.niftrace.core.internal.ray;

/** A queue of rays, as a structure of arrays that is allocated once. */
public final class RayBatch {
    public final Vector3Array origin;
    public final Vector3Array direction;
    public final float[] maxDistance;
    private int size;

    public RayBatch(int capacity) {
        origin = new Vector3Array(capacity);
        direction = new Vector3Array(capacity);
        maxDistance = new float[capacity];
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return maxDistance.length;
    }

    public boolean isFull() {
        return size == maxDistance.length;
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

    public Ray get(int index, Ray destination) {
        origin.get(index, destination.origin);
        direction.get(index, destination.direction);
        destination.maxDistance = maxDistance[index];
        return destination;
    }
}
