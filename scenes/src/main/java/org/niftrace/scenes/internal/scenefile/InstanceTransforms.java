package org.niftrace.scenes.internal.scenefile;

import java.util.function.Function;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Track;

/** Transforms an asset's cameras and lights by one of the asset's instances. */
final class InstanceTransforms {
    private InstanceTransforms() {}

    static Camera camera(Camera camera, InstanceEntry instance) {
        return carried(instance, camera::transformed, Camera::animated);
    }

    static Light light(Light light, InstanceEntry instance) {
        return carried(instance, transform -> light(light, transform), Light.Animated::new);
    }

    /** Under an animated instance the result gets a key at every frame, since a rotation is not linear in position. */
    private static <T> T carried(
            InstanceEntry instance, Function<Matrix4dc, T> placed, Function<Track<T>, T> animated) {
        Track<Pose> motion = instance.motion();
        return instance.source()
                .checked(() -> motion == null
                        ? placed.apply(instance.transform())
                        : animated.apply(Track.sampled(
                                motion.firstFrame(),
                                motion.lastFrame(),
                                frame -> placed.apply(
                                        Pose.at(motion, frame).matrix().mul(instance.transform())))));
    }

    /** As in glTF, a scale changes neither a light's intensity nor its range. */
    private static Light light(Light light, Matrix4dc transform) {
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
