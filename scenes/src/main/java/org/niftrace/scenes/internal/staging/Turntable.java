package org.niftrace.scenes.internal.staging;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;

/** Orbits a camera once around a scene. */
public final class Turntable {
    private Turntable() {}

    /** The frames count from 0, and the one after the last would be the first again. */
    public static Camera of(Scene scene, int frames, double aspect, ProgressListener listener) {
        Checks.inRange("the turntable's frames", frames, 1, Track.LAST_FRAME + 1);
        Bounds bounds = scene.bounds();
        Camera camera = scene.camera().orElseGet(() -> Framing.fromAllSides(scene, aspect, listener));
        Camera first = camera.at(0);
        Vector3dc pivot = bounds.isEmpty()
                ? first.target()
                : scene.camera().isEmpty() ? Framing.centerOf(scene) : pivot(first, bounds);
        Vector3d axis = axisOf(first.up());
        IntFunction<Matrix4d> turnAt = frame -> new Matrix4d()
                .translate(pivot)
                .rotate(2 * Math.PI * frame / frames, axis)
                .translate(pivot.negate(new Vector3d()));
        IntFunction<Camera> cameraAt = frame -> camera.at(frame).transformed(turnAt.apply(frame));
        return Camera.animated(Track.sampled(0, frames - 1, frame -> frame == 0 ? first : cameraAt.apply(frame)));
    }

    /**
     * The point to orbit: the target if it lies in the scene, and else the point on the view axis nearest to the
     * scene's centre. An imported camera's target only gives a direction.
     */
    private static Vector3dc pivot(Camera camera, Bounds bounds) {
        Vector3dc target = camera.target();
        double margin = bounds.diagonal() / 100;
        if (IntStream.range(0, 3)
                .allMatch(axis -> target.get(axis) >= bounds.min(axis) - margin
                        && target.get(axis) <= bounds.max(axis) + margin)) {
            return target;
        }
        Vector3d forward = target.sub(camera.position(), new Vector3d()).normalize();
        return forward.mul(bounds.center().sub(camera.position()).dot(forward)).add(camera.position());
    }

    /** An imported camera's up direction tilts with it, so the nearest of the world's axes is taken. */
    private static Vector3d axisOf(Vector3dc up) {
        int axis = up.y() > 0 ? 1 : up.maxComponent();
        return new Vector3d().setComponent(axis, Math.signum(up.get(axis)));
    }
}
