package org.niftrace.core.internal.ray;

import org.joml.Matrix4x3f;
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

    /** Appends {@code count} rays, which the caller then sets, and returns the first one's index. */
    public int grow(int count) {
        size += count;
        return size - count;
    }

    /** Appends another batch's ray, as {@link Ray#transform} would change it, and returns its index. */
    public int addTransformed(RayBatch source, int index, Matrix4x3f transform) {
        float x = source.origin.x[index];
        float y = source.origin.y[index];
        float z = source.origin.z[index];
        origin.set(
                size,
                transform.m00() * x + (transform.m10() * y + (transform.m20() * z + transform.m30())),
                transform.m01() * x + (transform.m11() * y + (transform.m21() * z + transform.m31())),
                transform.m02() * x + (transform.m12() * y + (transform.m22() * z + transform.m32())));
        x = source.direction.x[index];
        y = source.direction.y[index];
        z = source.direction.z[index];
        direction.set(
                size,
                transform.m00() * x + (transform.m10() * y + transform.m20() * z),
                transform.m01() * x + (transform.m11() * y + transform.m21() * z),
                transform.m02() * x + (transform.m12() * y + transform.m22() * z));
        maxDistance[size] = source.maxDistance[index];
        return size++;
    }

    public Ray get(int index, Ray destination) {
        origin.get(index, destination.origin);
        direction.get(index, destination.direction);
        destination.maxDistance = maxDistance[index];
        return destination;
    }
}
