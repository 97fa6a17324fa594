package org.niftrace.cli.internal.view;

import org.joml.Vector2dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Camera;

/** Moves a camera as a hand does. Distances on the screen are in heights of the picture, to the right and down. */
final class Navigation {
    private static final double RADIANS_PER_HEIGHT = Math.PI;

    /** The camera stays this many radians away from the poles, where up would have no meaning. */
    private static final double POLE_MARGIN = 0.01;

    private static final double FOV = 40;

    /** The camera stays between these distances from its target, in diagonals of the scene. */
    private static final double NEAREST = 1e-5;

    private static final double FARTHEST = 1e3;

    private Navigation() {}

    /**
     * The same view as a perspective camera that can be moved. An imported camera's target only gives a direction, so the point to orbit is
     * given anew.
     */
    static Camera around(Camera camera, double pivotDistance) {
        Vector3d forward =
                camera.target().sub(camera.position(), new Vector3d()).normalize();
        Vector3d pivot = new Vector3d(camera.position()).fma(pivotDistance, forward);
        double distance = camera.projection() == Camera.Projection.ORTHOGRAPHIC
                ? camera.height() / 2 / Math.tan(Math.toRadians(FOV / 2))
                : pivotDistance;
        Camera perspective = camera.projection() == Camera.Projection.PERSPECTIVE
                ? camera
                : Camera.perspective(camera.position(), camera.target(), camera.up(), FOV);
        return perspective.withView(new Vector3d(pivot).fma(-distance, forward), pivot, camera.up());
    }

    /** The zoom is the logarithm of the factor by which the camera comes nearer. */
    static Camera moved(Camera camera, Vector2dc orbit, Vector2dc pan, double zoom, double diagonal) {
        Vector3dc axis = camera.levelUp();
        Vector3d back = camera.position().sub(camera.target(), new Vector3d());
        double distance = back.length();
        Vector3d right = camera.up().cross(back, new Vector3d()).normalize();
        Vector3d up = back.div(distance).cross(right, new Vector3d());
        double height = 2 * distance * Math.tan(Math.toRadians(camera.fov() / 2));
        Vector3d target =
                new Vector3d(camera.target()).fma(-pan.x() * height, right).fma(pan.y() * height, up);

        double fromPole = back.angle(axis);
        double wanted =
                Math.max(POLE_MARGIN, Math.min(fromPole - orbit.y() * RADIANS_PER_HEIGHT, Math.PI - POLE_MARGIN));
        Vector3dc level = fromPole < POLE_MARGIN || fromPole > Math.PI - POLE_MARGIN
                ? right
                : axis.cross(back, new Vector3d()).normalize();
        back.rotateAxis(wanted - fromPole, level.x(), level.y(), level.z())
                .rotateAxis(-orbit.x() * RADIANS_PER_HEIGHT, axis.x(), axis.y(), axis.z());
        double zoomed = zoom == 0
                ? distance
                : Math.max(NEAREST * diagonal, Math.min(distance * Math.exp(-zoom), FARTHEST * diagonal));
        return camera.withView(new Vector3d(target).fma(zoomed, back), target, axis);
    }
}
