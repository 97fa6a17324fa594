package org.niftrace.core.internal.ray;

import java.util.Arrays;
import org.joml.Vector3f;

/** A fixed number of points, directions or colours in one primitive array. */
public final class Vector3Array {
    private final float[] values;

    public Vector3Array(int capacity) {
        values = new float[3 * capacity];
    }

    public Vector3f get(int index, Vector3f destination) {
        return destination.set(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
    }

    public void set(int index, Vector3f value) {
        set(index, value.x, value.y, value.z);
    }

    public void set(int index, float x, float y, float z) {
        values[3 * index] = x;
        values[3 * index + 1] = y;
        values[3 * index + 2] = z;
    }

    public void add(int index, Vector3f value) {
        values[3 * index] += value.x;
        values[3 * index + 1] += value.y;
        values[3 * index + 2] += value.z;
    }

    public void clear() {
        Arrays.fill(values, 0);
    }
}
