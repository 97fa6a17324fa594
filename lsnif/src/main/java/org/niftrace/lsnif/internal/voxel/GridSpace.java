package org.niftrace.lsnif.internal.voxel;

import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.scene.Bounds;

/**
 * Maps an object's box to the cube from 0 to {@code resolution}, in which a voxel has the side 1.
 *
 * @param corner the object-space point that becomes (0, 0, 0)
 * @param voxelsPerUnit the scale along each axis
 */
public record GridSpace(int resolution, Vector3fc corner, Vector3fc voxelsPerUnit) {
    /** No side of the box is shorter than this fraction of the longest. */
    private static final double THINNEST = 1.0 / 32;

    private static final double PADDING = 1e-3;

    public static GridSpace around(Bounds bounds, int resolution) {
        double longest = Math.max(bounds.size(0), Math.max(bounds.size(1), bounds.size(2)));
        Vector3f corner = new Vector3f();
        Vector3f voxelsPerUnit = new Vector3f();
        for (int axis = 0; axis < 3; axis++) {
            double rounding = 2 * Math.ulp((float) Math.max(-bounds.min(axis), bounds.max(axis)));
            double thinnest = Math.max(THINNEST * longest, 1e-20);
            double size = Math.max(bounds.size(axis), thinnest) * (1 + PADDING) + 2 * rounding;
            double spare = size - bounds.size(axis);
            // A flat mesh goes in the middle of a layer of voxels, not between two layers.
            double shift = spare > size / 2 ? size / resolution / 2 : 0;
            corner.setComponent(axis, (float) (bounds.min(axis) - spare / 2 + shift));
            voxelsPerUnit.setComponent(axis, (float) (resolution / size));
        }
        return new GridSpace(resolution, corner, voxelsPerUnit);
    }

    public Vector3f toGrid(Vector3f point) {
        return point.sub(corner).mul(voxelsPerUnit);
    }

    /** The grid's box in object space. */
    public Bounds bounds() {
        return new Bounds(corner.x(), corner.y(), corner.z(), farSide(0), farSide(1), farSide(2));
    }

    private double farSide(int axis) {
        return corner.get(axis) + (double) resolution / voxelsPerUnit.get(axis);
    }
}
