package org.niftrace.scenes.internal.scenefile;

import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Light;

/** Moves an asset's lights and cameras with one of its instances. */
final class Placing {
    private Placing() {}

    /** As in glTF, a scale changes neither a light's intensity nor its range. */
    static Light light(Light light, Matrix4dc transform) {
        if (light instanceof Light.Spot spot) {
            return new Light.Spot(
                    point(spot.source(), transform),
                    transform.transformDirection(spot.direction(), new Vector3d()),
                    spot.innerDegrees(),
                    spot.outerDegrees());
        }
        if (light instanceof Light.Directional sun) {
            return new Light.Directional(
                    transform.transformDirection(sun.direction(), new Vector3d()), sun.irradiance());
        }
        return point((Light.Point) light, transform);
    }

    static Camera camera(Camera camera, Matrix4dc transform) {
        Vector3d position = transform.transformPosition(camera.position(), new Vector3d());
        Vector3d target = transform.transformPosition(camera.target(), new Vector3d());
        Vector3d up = transform.transformDirection(camera.up(), new Vector3d());
        Camera placed = camera.isOrthographic()
                ? Camera.orthographic(
                        position,
                        target,
                        up,
                        camera.height() * (up.length() / camera.up().length()))
                : Camera.perspective(position, target, up, camera.fov());
        return placed.withName(camera.name());
    }

    private static Light.Point point(Light.Point light, Matrix4dc transform) {
        return new Light.Point(
                transform.transformPosition(light.position(), new Vector3d()), light.intensity(), light.range());
    }
}
