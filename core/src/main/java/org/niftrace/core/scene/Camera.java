package org.niftrace.core.scene;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.Checks;

/** An immutable pinhole or orthographic camera. What it sees vertically is fixed; the width follows the image. */
public final class Camera {
    private final String name;
    private final Vector3dc position;
    private final Vector3dc target;
    private final Vector3dc up;
    private final double fov;
    private final double height;

    private Camera(String name, Vector3dc position, Vector3dc target, Vector3dc up, double fov, double height) {
        Checks.require(position.isFinite() && target.isFinite() && up.isFinite(), "a camera's values must be finite");
        Vector3d forward = target.sub(position, new Vector3d());
        Checks.require(forward.length() > 0, "the camera's target must differ from its position");
        Checks.require(
                forward.normalize().cross(up).length() > 1e-9 * up.length(),
                "the camera looks along its up direction; give it another \"up\"");
        this.name = name;
        this.position = new Vector3d(position);
        this.target = new Vector3d(target);
        this.up = new Vector3d(up);
        this.fov = fov;
        this.height = height;
    }

    /** A camera with Y up and a vertical field of view of {@code fov} degrees. */
    public static Camera perspective(Vector3dc position, Vector3dc target, double fov) {
        return perspective(position, target, new Vector3d(0, 1, 0), fov);
    }

    public static Camera perspective(Vector3dc position, Vector3dc target, Vector3dc up, double fov) {
        Checks.require(fov > 0 && fov < 180, "fov must be between 0 and 180 degrees, not " + fov);
        return new Camera("", position, target, up, fov, 0);
    }

    /** A camera whose rays are parallel. It sees {@code height} world units from top to bottom, and nothing behind it. */
    public static Camera orthographic(Vector3dc position, Vector3dc target, Vector3dc up, double height) {
        Checks.require(height > 0 && Double.isFinite(height), "an orthographic camera's height must be above 0");
        return new Camera("", position, target, up, 0, height);
    }

    public Camera withName(String name) {
        return new Camera(name, position, target, up, fov, height);
    }

    /** Empty if it has none. */
    public String name() {
        return name;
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

    public boolean isOrthographic() {
        return height > 0;
    }

    /** The vertical field of view, in degrees; 0 if it is orthographic. */
    public double fov() {
        return fov;
    }

    /** What an orthographic camera sees from top to bottom, in world units; otherwise 0. */
    public double height() {
        return height;
    }
}
