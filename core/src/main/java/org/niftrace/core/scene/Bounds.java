package org.niftrace.core.scene;

import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** An axis-aligned box. */
public record Bounds(double minX, double minY, double minZ, double maxX, double maxY, double maxZ) {
    /** Holds nothing, and leaves any box unchanged in a {@link #union}. */
    public static final Bounds EMPTY = new Bounds(
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.NEGATIVE_INFINITY);

    public static Bounds at(Vector3dc point) {
        return new Bounds(point.x(), point.y(), point.z(), point.x(), point.y(), point.z());
    }

    public boolean isEmpty() {
        return minX > maxX;
    }

    /** The lower limit along axis 0, 1 or 2. */
    public double min(int axis) {
        return axis == 0 ? minX : axis == 1 ? minY : minZ;
    }

    /** The upper limit along axis 0, 1 or 2. */
    public double max(int axis) {
        return axis == 0 ? maxX : axis == 1 ? maxY : maxZ;
    }

    public double size(int axis) {
        return max(axis) - min(axis);
    }

    public double diagonal() {
        return Vector3d.length(size(0), size(1), size(2));
    }

    public Vector3d center() {
        return new Vector3d(minX + maxX, minY + maxY, minZ + maxZ).mul(0.5);
    }

    public Bounds union(Bounds other) {
        return new Bounds(
                Math.min(minX, other.minX),
                Math.min(minY, other.minY),
                Math.min(minZ, other.minZ),
                Math.max(maxX, other.maxX),
                Math.max(maxY, other.maxY),
                Math.max(maxZ, other.maxZ));
    }

    /** Whether they overlap or touch. */
    public boolean meets(Bounds other) {
        return minX <= other.maxX
                && other.minX <= maxX
                && minY <= other.maxY
                && other.minY <= maxY
                && minZ <= other.maxZ
                && other.minZ <= maxZ;
    }

    public Bounds moved(Vector3dc by) {
        return new Bounds(minX + by.x(), minY + by.y(), minZ + by.z(), maxX + by.x(), maxY + by.y(), maxZ + by.z());
    }

    /** With each side moved outwards by a distance. */
    public Bounds grown(double by) {
        return new Bounds(minX - by, minY - by, minZ - by, maxX + by, maxY + by, maxZ + by);
    }

    /** The smallest box around this one after an affine transform. */
    public Bounds transformed(Matrix4dc transform) {
        if (isEmpty()) {
            return this;
        }
        Vector3d min = new Vector3d();
        Vector3d max = new Vector3d();
        transform.transformAab(minX, minY, minZ, maxX, maxY, maxZ, min, max);
        return new Bounds(min.x, min.y, min.z, max.x, max.y, max.z);
    }
}
