package org.niftrace.visibility.internal.froxel;

import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.scene.Bounds;

/** The range of froxels that a box may touch. Mutable, for reuse. */
public final class FroxelRange {
    private static final int CORNERS = 8;

    /** Inclusive columns, rows and slices. The front is greater than the back if the box misses all slices. */
    public int left;

    public int right;
    public int top;
    public int bottom;
    public int front;
    public int back;

    /** The box's range of depths from the apex, in cell radii. */
    public float nearest;

    public float farthest;

    private final FroxelSpace space;
    private final float[] ownBox = new float[Clusters.BOX_SIZE];

    public FroxelRange(FroxelSpace space) {
        this.space = space;
    }

    /** The matrix is {@link ViewCell#toFroxels} times the box's transform. False if the box is outside the frustum. */
    public boolean set(Matrix4dc toFroxels, Bounds box) {
        Vector3d center = box.center();
        for (int axis = 0; axis < 3; axis++) {
            ownBox[axis + 3] = (float) box.size(axis) / 2;
            ownBox[axis] = -ownBox[axis + 3];
        }
        return set(toFroxels.translate(center, new Matrix4d()), ownBox, 0);
    }

    /** The same for a node of {@link Clusters#boxes}. */
    public boolean set(Matrix4dc toFroxels, float[] boxes, int node) {
        int box = node * Clusters.BOX_SIZE;
        float lowX = Float.POSITIVE_INFINITY;
        float lowY = Float.POSITIVE_INFINITY;
        float highX = Float.NEGATIVE_INFINITY;
        float highY = Float.NEGATIVE_INFINITY;
        nearest = Float.POSITIVE_INFINITY;
        farthest = Float.NEGATIVE_INFINITY;
        int commonOutcode = -1;
        for (int corner = 0; corner < CORNERS; corner++) {
            double atX = boxes[box + 3 * (corner & 1)];
            double atY = boxes[box + 1 + 3 * (corner >> 1 & 1)];
            double atZ = boxes[box + 2 + 3 * (corner >> 2)];
            float x = (float) (toFroxels.m00() * atX + toFroxels.m10() * atY + toFroxels.m20() * atZ + toFroxels.m30());
            float y = (float) (toFroxels.m01() * atX + toFroxels.m11() * atY + toFroxels.m21() * atZ + toFroxels.m31());
            float depth =
                    (float) (toFroxels.m02() * atX + toFroxels.m12() * atY + toFroxels.m22() * atZ + toFroxels.m32());
            commonOutcode &= outcode(x, depth) | outcode(y, depth) << 2;
            lowX = Math.min(lowX, x / depth);
            highX = Math.max(highX, x / depth);
            lowY = Math.min(lowY, y / depth);
            highY = Math.max(highY, y / depth);
            nearest = Math.min(nearest, depth);
            farthest = Math.max(farthest, depth);
        }
        // A box that reaches behind the apex may touch any column.
        boolean ahead = nearest > 0;
        span(
                ahead ? space.columnOf(lowX) : 0,
                ahead ? space.columnOf(highX) : space.side,
                ahead ? space.columnOf(lowY) : 0,
                ahead ? space.columnOf(highY) : space.side,
                space.sliceOf(nearest),
                space.sliceOf(farthest));
        return commonOutcode == 0 && farthest > 0 && left <= right && top <= bottom;
    }

    /** Sets the range, clamped to the grid. */
    void span(int left, int right, int top, int bottom, int front, int back) {
        this.left = Math.max(0, left);
        this.right = Math.min(space.side - 1, right);
        this.top = Math.max(0, top);
        this.bottom = Math.min(space.side - 1, bottom);
        this.front = Math.max(0, front);
        this.back = Math.min(space.side - 1, back);
    }

    boolean isEmpty() {
        return left > right || top > bottom || front > back;
    }

    private int outcode(float coordinate, float depth) {
        return (coordinate < 0 ? 1 : 0) | (coordinate > space.side * depth ? 2 : 0);
    }
}
