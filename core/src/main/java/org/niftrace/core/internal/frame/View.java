package org.niftrace.core.internal.frame;

import org.joml.Matrix4d;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.joml.Vector4d;
import org.niftrace.core.scene.Camera;

/** A camera with a picture size: the one projection that the rasterizer and the path tracer share. */
public final class View {
    private final Camera camera;
    private final int width;
    private final int height;
    private final Vector3dc eye;

    /** The camera's unit axes. */
    private final Vector3d forward;

    private final Vector3d right;
    private final Vector3d down;

    /** A pixel's size: at depth 1 if perspective, in world units if orthographic, and in turns for a panorama. */
    private final Vector2d pixelSize;

    /** The principal point, in pixels. */
    private final Vector2d center;

    /** The depths of the near and far clipping planes. */
    private final double near;

    private final double far;

    public View(Camera camera, int width, int height) {
        this(camera, width, height, new Vector2d(), 0, Double.POSITIVE_INFINITY);
    }

    private View(Camera camera, int width, int height, Vector2d onLens, double near, double far) {
        this.camera = camera;
        this.near = near;
        this.far = far;
        this.width = width;
        this.height = height;
        forward = camera.target().sub(camera.position(), new Vector3d()).normalize();
        right = forward.cross(camera.up(), new Vector3d()).normalize();
        down = forward.cross(right, new Vector3d());
        pixelSize = switch (camera.projection()) {
            case PERSPECTIVE -> new Vector2d(2 * StrictMath.tan(Math.toRadians(camera.fov()) / 2) / height);
            case ORTHOGRAPHIC -> new Vector2d(camera.height() / height);
            case EQUIRECTANGULAR -> new Vector2d(1.0 / width, 0.5 / height);
            case FISHEYE -> new Vector2d(camera.fov() / 360 / Math.min(width, height));
        };
        eye = new Vector3d(camera.position()).fma(onLens.x, right).fma(onLens.y, down);
        // Shearing the frustum keeps the plane of focus fixed in the picture as the eye moves over the lens.
        center = new Vector2d(onLens).div(pixelSize).div(camera.focusDistance()).add(width / 2.0, height / 2.0);
    }

    /** A cube map face, in the order +X, -X, +Y, -Y, +Z, -Z. Down is +Z for the X faces, +X for Y and +Y for Z. */
    public static View ofCubeFace(Vector3dc eye, int face, int side) {
        Vector3d target =
                new Vector3d().setComponent(face / 2, face % 2 == 0 ? 1 : -1).add(eye);
        Vector3d up = new Vector3d().setComponent((face / 2 + 2) % 3, -1);
        return new View(Camera.perspective(eye, target, up, 90), side, side);
    }

    /** The pinhole view from a point on the lens, sampled uniformly by two numbers from 0 to 1. */
    public View throughLens(double u, double turns) {
        double angle = 2 * Math.PI * turns;
        Vector2d direction = new Vector2d(StrictMath.cos(angle), StrictMath.sin(angle));
        return new View(camera, width, height, direction.mul(camera.lensRadius() * Math.sqrt(u)), near, far);
    }

    /** A pinhole view with clipping planes, for the Java rasterizer. Depths are measured from the near plane. */
    public View between(double near, double far) {
        return new View(camera, width, height, new Vector2d(), near, far);
    }

    /** Whether a near plane clips what is next to the eye. */
    public boolean hasNearPlane() {
        return near > 0;
    }

    /** The far plane's depth, which is also that of a sample that hits nothing. */
    public float depthLimit() {
        return (float) (far - near);
    }

    public Camera camera() {
        return camera;
    }

    /** The point on the lens that rays start from, in world space. */
    public Vector3dc eye() {
        return eye;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The angle that a pixel in the picture's middle spans, in radians; 0 for an orthographic camera. */
    public double pixelAngle() {
        return camera.projection() == Camera.Projection.ORTHOGRAPHIC
                ? 0
                : pixelSize.y * (isPanorama() ? 2 * Math.PI : 1);
    }

    /** The width of a pixel's rays where they start; 0 unless the camera is orthographic. */
    public double pixelWidth() {
        return camera.projection() == Camera.Projection.ORTHOGRAPHIC ? pixelSize.y : 0;
    }

    public Region picture() {
        return new Region(0, 0, width, height);
    }

    /** Whether it bends straight lines, and so has no {@link #projection}. */
    public boolean isPanorama() {
        return camera.projection() == Camera.Projection.EQUIRECTANGULAR
                || camera.projection() == Camera.Projection.FISHEYE;
    }

    /** The rays of a pass's samples, in a space that has its origin at the given world point. */
    public CameraRays rays(SamplePass pass, Vector3dc origin) {
        double stepX = pixelSize.x / pass.columns();
        double stepY = pixelSize.y / pass.rows();
        return new CameraRays(
                camera.projection(),
                new Vector3f(eye.sub(origin, new Vector3d())),
                new Vector3f(right),
                new Vector3f(down),
                new Vector3f(forward),
                (float) (pass.offsetX() * stepX - center.x * pixelSize.x),
                (float) (pass.offsetY() * stepY - center.y * pixelSize.y),
                (float) stepX,
                (float) stepY,
                (float) (camera.fov() / 720));
    }

    /** Maps a world point to (x w, y w, depth, w), where whole x and y are the samples of a pass's grid. */
    public Matrix4d projection(SamplePass pass) {
        Vector4d depth = plane(forward);
        Vector4d w = camera.projection() == Camera.Projection.ORTHOGRAPHIC ? new Vector4d(0, 0, 0, 1) : depth;
        Vector4d x = plane(right).mul(pass.columns() / pixelSize.x);
        Vector4d y = plane(down).mul(pass.rows() / pixelSize.y);
        x.fma(center.x * pass.columns() - pass.offsetX(), w);
        y.fma(center.y * pass.rows() - pass.offsetY(), w);
        return new Matrix4d(x, y, depth.sub(0, 0, 0, near, new Vector4d()), w).transpose();
    }

    private Vector4d plane(Vector3d normal) {
        return new Vector4d(normal, -normal.dot(eye));
    }
}
