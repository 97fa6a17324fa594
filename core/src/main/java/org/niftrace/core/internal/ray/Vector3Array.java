package org.niftrace.core.internal.ray;

import org.joml.Vector3f;

/** A fixed number of points, directions or colours, with an array for each axis. */
public final class Vector3Array {
    public final float[] x;
    public final float[] y;
    public final float[] z;

    public Vector3Array(int capacity) {
        x = new float[capacity];
        y = new float[capacity];
        z = new float[capacity];
    }

    public float[] along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    public Vector3f get(int index, Vector3f destination) {
        return destination.set(x[index], y[index], z[index]);
    }

    public void set(int index, Vector3f value) {
        set(index, value.x, value.y, value.z);
    }

    public void set(int index, float newX, float newY, float newZ) {
        x[index] = newX;
        y[index] = newY;
        z[index] = newZ;
    }

    public void add(int index, Vector3f value) {
        x[index] += value.x;
        y[index] += value.y;
        z[index] += value.z;
    }

    public void copy(int index, Vector3Array source, int sourceIndex) {
        set(index, source.x[sourceIndex], source.y[sourceIndex], source.z[sourceIndex]);
    }
}
