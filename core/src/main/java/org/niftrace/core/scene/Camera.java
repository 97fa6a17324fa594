package org.niftrace.core.scene;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.Checks;

/** An immutable pinhole camera. Its vertical field of view is fixed; the horizontal one follows the image. */
public final class Camera {
    private final Vector3dc position;
    private final Vector3dc target;
    private final Vector3dc up;
    private final double fov;

    private Camera(Vector3dc position, Vector3dc target, Vector3dc up, double fov) {
        Checks.require(position.isFinite() && target.isFinite() && up.isFinite(), "a camera's values must be finite");
        Vector3d forward = target.sub(position, new Vector3d());
        Checks.require(forward.length() > 0, "the camera's target must differ from its position");
        Checks.require(
                forward.normalize().cross(up).length() > 1e-9 * up.length(),
                "the camera looks along its up direction; give it another \"up\"");
        Checks.require(fov > 0 && fov < 180, "fov must be between 0 and 180 degrees, not " + fov);
        this.position = new Vector3d(position);
        this.target = new Vector3d(target);
        this.up = new Vector3d(up);
        this.fov = fov;
    }

    /** A camera with Y up and a vertical field of view of {@code fov} degrees. */
    public static Camera perspective(Vector3dc position, Vector3dc target, double fov) {
        return perspective(position, target, new Vector3d(0, 1, 0), fov);
    }

    public static Camera perspective(Vector3dc position, Vector3dc target, Vector3dc up, double fov) {
        return new Camera(position, target, up, fov);
    }

    public Vector3dc position() {
        return position;
    }

    public Vector3dc target() {
        return target;
    }

    public Vector3dc up() {
        return up;
    }

    /** The vertical field of view, in degrees. */
    public double fov() {
        return fov;
    }
}
