package org.niftrace.scenes.internal.staging;

import org.joml.Quaterniond;
import org.joml.Vector2dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;

/**
 * What a user has said of the camera. A null leaves the value to the scene's camera, or else to the framing.
 *
 * @param orbit the azimuth and the elevation, in degrees
 * @param fromAllSides whether a framing has to hold while the camera turns about the vertical axis
 */
public record CameraChoice(
        @Nullable Vector3dc position,
        @Nullable Vector3dc target,
        @Nullable Double fov,
        @Nullable Vector2dc orbit,
        boolean fromAllSides) {
    private static final Vector3dc Y = new Vector3d(0, 1, 0);

    /** A unit direction is vertical if it has less than this across. */
    private static final double VERTICAL = 1e-6;

    public boolean isEmpty() {
        return position == null && target == null && fov == null && orbit == null;
    }

    /** The camera for a scene. If its subject was {@code chosen}, the scene's own camera gives only the side to look from. */
    public Camera cameraFor(Scene subject, boolean chosen, double aspect, ProgressListener listener) {
        Camera own = subject.camera().orElse(null);
        Camera base = own != null && orbit == null && !chosen
                ? own
                : position != null && target != null
                        ? Camera.perspective(position, target, upFor(position, target, Y), Framing.FOV)
                        : framed(subject, own, aspect, listener);
        Camera camera = fov == null ? base : base.withFov(fov);
        if (position == null && target == null) {
            return camera;
        }
        Vector3dc to = target != null
                ? target
                : base.equals(own) && hasTarget(base, subject) ? base.target() : Framing.centerOf(subject);
        Vector3dc from = position != null
                ? position
                : orbit != null
                        ? base.position().sub(base.target(), new Vector3d()).add(to)
                        : base.position();
        return camera.withView(from, to, orbit != null ? base.up() : upFor(from, to, base.levelUp()));
    }

    private Camera framed(Scene subject, @Nullable Camera own, double aspect, ProgressListener listener) {
        Vector3d side = null;
        Vector3dc up = Y;
        if (orbit != null) {
            Quaterniond turn = new Quaterniond().rotationYXZ(Math.toRadians(orbit.x()), -Math.toRadians(orbit.y()), 0);
            side = turn.transform(new Vector3d(0, 0, 1));
            up = isVertical(side) ? turn.transform(Y, new Vector3d()) : Y;
        } else if (own != null) {
            Vector3d center = Framing.centerOf(subject);
            side = own.position().equals(center, 0)
                    ? null
                    : own.position().sub(center, new Vector3d()).normalize();
            up = side == null ? Y : upFor(own.position(), center, Y);
        }
        return Framing.from(subject, side, up, fov == null ? Framing.FOV : fov, aspect, fromAllSides, listener);
    }

    /** An imported camera's target is at the distance 1, and only gives a direction. */
    private static boolean hasTarget(Camera camera, Scene scene) {
        return Math.abs(camera.position().distance(camera.target()) - 1) > VERTICAL
                || scene.bounds().meets(Bounds.at(camera.target()));
    }

    /** From straight above, the picture's top is towards -Z. */
    private static Vector3dc upFor(Vector3dc from, Vector3dc to, Vector3dc wanted) {
        Vector3d back = from.sub(to, new Vector3d()).normalize();
        return back.cross(wanted, new Vector3d()).length() < VERTICAL
                ? (isVertical(back) ? new Vector3d(0, 0, -back.y) : Y)
                : wanted;
    }

    private static boolean isVertical(Vector3dc direction) {
        return Math.hypot(direction.x(), direction.z()) < VERTICAL;
    }
}
