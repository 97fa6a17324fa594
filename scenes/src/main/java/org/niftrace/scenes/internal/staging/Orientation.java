package org.niftrace.scenes.internal.staging;

import java.util.List;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.UpAxis;

/** Turns whole scenes and their lights. */
public final class Orientation {
    private Orientation() {}

    /** Turns a scene so that an axis becomes Y. Throws an {@link IllegalArgumentException} if it has tiles, or instances with keys. */
    public static Scene upright(Scene scene, UpAxis up) {
        if (up == UpAxis.Y) {
            return scene;
        }
        Checks.require(
                scene.tiling().isEmpty()
                        && scene.trimmedTo().isEmpty()
                        && scene.instances().stream().allMatch(instance -> instance.motion() == null),
                "a scene with tiles, visible sets or instances that have keys cannot be turned; give its assets the key \"up\"");
        Matrix4dc turn = up.toY();
        return scene
                .withEachReplaced(
                        instance -> List.of(instance.withTransform(turn.mul(instance.transform(), new Matrix4d()))))
                .toBuilder()
                .lights(scene.lights().stream()
                        .map(light -> transformed(light, turn))
                        .toList())
                .cameras(scene.cameras().stream()
                        .map(camera -> camera.transformed(turn))
                        .toList())
                .build();
    }

    /** Splat captures have their Y axis down. True if the scene holds only splats, and has not turned them upright. */
    public static boolean isUpsideDown(Scene scene) {
        return !scene.instances().isEmpty()
                && scene.instances().stream()
                        .allMatch(instance -> instance.object().hasSplats()
                                && instance.atKeys().stream()
                                        .allMatch(key -> key.transform().m11() > 0));
    }

    /** As in glTF, a scale changes neither a light's intensity nor its range. */
    public static Light transformed(Light light, Matrix4dc transform) {
        if (light instanceof Light.Animated animated) {
            return new Light.Animated(animated.keys().map(key -> transformed(key, transform)));
        }
        if (light instanceof Light.Spot spot) {
            return new Light.Spot(
                    point(spot.source(), transform),
                    transform.transformDirection(spot.direction(), new Vector3d()),
                    spot.innerDegrees(),
                    spot.outerDegrees());
        }
        if (light instanceof Light.Directional sun) {
            return new Light.Directional(
                    transform.transformDirection(sun.direction(), new Vector3d()), sun.irradiance(), sun.angle());
        }
        return point((Light.Point) light, transform);
    }

    private static Light.Point point(Light.Point light, Matrix4dc transform) {
        return new Light.Point(
                transform.transformPosition(light.position(), new Vector3d()),
                light.intensity(),
                light.range(),
                light.radius());
    }
}
