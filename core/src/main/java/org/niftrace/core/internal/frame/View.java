package org.niftrace.core.internal.frame;

import org.joml.Matrix3d;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.joml.Vector4d;
import org.niftrace.core.scene.Camera;

/** A camera with a picture size: the one projection that the rasterizer and the path tracer share. */
public final class View {
    private final int width;
    private final int height;
    private final Vector3dc eye;
    private final Vector3d forward;

    private final boolean orthographic;

    /** One pixel's step to the right, and down, at a depth of 1. */
    private final Vector3d right;

    private final Vector3d down;

    public View(Camera camera, int width, int height) {
        this.width = width;
        this.height = height;
        eye = camera.position();
        orthographic = camera.isOrthographic();
        double seen = orthographic ? camera.height() : 2 * StrictMath.tan(Math.toRadians(camera.fov()) / 2);
        double pixelSize = seen / height;
        forward = camera.target().sub(eye, new Vector3d()).normalize();
        right = forward.cross(camera.up(), new Vector3d()).normalize(pixelSize);
        down = forward.cross(right, new Vector3d());
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The unit direction of the ray through a sample of a pass's grid. */
    public Vector3f direction(SamplePass pass, int sampleX, int sampleY, Vector3f destination) {
        if (orthographic) {
            return destination.set(forward);
        }
        double x = (sampleX + pass.offsetX()) / pass.columns() - width / 2.0;
        double y = (sampleY + pass.offsetY()) / pass.rows() - height / 2.0;
        return destination
                .set(
                        forward.x + x * right.x + y * down.x,
                        forward.y + x * right.y + y * down.y,
                        forward.z + x * right.z + y * down.z)
                .normalize();
    }

    /** Maps (x, y, 1) of a pass's grid to that sample's {@link #direction}, up to its length. */
    public Matrix3d directions(SamplePass pass) {
        Vector3d perColumn = right.mul(orthographic ? 0 : 1.0 / pass.columns(), new Vector3d());
        Vector3d perRow = down.mul(orthographic ? 0 : 1.0 / pass.rows(), new Vector3d());
        Vector3d first = new Vector3d(forward)
                .fma(pass.offsetX() - width / 2.0 * pass.columns(), perColumn)
                .fma(pass.offsetY() - height / 2.0 * pass.rows(), perRow);
        return new Matrix3d(perColumn, perRow, first);
    }

    /** Maps a world point to (x w, y w, depth, w), where whole x and y are the samples of a pass's grid. */
    public Matrix4d projection(SamplePass pass) {
        Vector4d depth = plane(forward);
        Vector4d w = orthographic ? new Vector4d(0, 0, 0, 1) : depth;
        Vector4d x = plane(right).mul(pass.columns() / right.lengthSquared());
        Vector4d y = plane(down).mul(pass.rows() / down.lengthSquared());
        x.fma(width / 2.0 * pass.columns() - pass.offsetX(), w);
        y.fma(height / 2.0 * pass.rows() - pass.offsetY(), w);
        return new Matrix4d(x, y, depth, w).transpose();
    }

    private Vector4d plane(Vector3d normal) {
        return new Vector4d(normal, -normal.dot(eye));
    }
}
