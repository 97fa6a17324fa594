package org.niftrace.scenes.internal.scenefile;

import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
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
        if (instance.motion() == null) {
            return instance.source().checked(() -> camera.transformed(instance.transform()));
        }
        return Camera.animated(carried(
                instance, camera.keys(), (frame, transform) -> camera.at(frame).transformed(transform)));
    }

    static Light light(Light light, InstanceEntry instance) {
        if (instance.motion() == null) {
            return instance.source().checked(() -> light(light, instance.transform()));
        }
        Optional<Track<Light>> keys =
                light instanceof Light.Animated animated ? Optional.of(animated.keys()) : Optional.empty();
        return new Light.Animated(carried(instance, keys, (frame, transform) -> light(light.at(frame), transform)));
    }

    /** Under an animated instance the result gets a key at every frame, since a rotation is not linear in position. */
    private static <T> Track<T> carried(
            InstanceEntry instance, Optional<Track<T>> own, BiFunction<Integer, Matrix4dc, T> placed) {
        Track<Pose> motion = Objects.requireNonNull(instance.motion());
        int first = own.isPresent() ? 0 : motion.firstFrame();
        int last = Math.max(motion.lastFrame(), own.map(Track::lastFrame).orElse(0));
        return instance.source()
                .checked(() -> new Track<>(IntStream.rangeClosed(first, last)
                        .mapToObj(frame -> new Track.Key<>(
                                frame,
                                placed.apply(
                                        frame, Pose.at(motion, frame).matrix().mul(instance.transform())),
                                own.filter(track -> track.jumpsAt(frame + 1)).isPresent()
                                        ? Track.Interpolation.STEP
                                        : Track.Interpolation.LINEAR))
                        .toList()));
    }

    /** As in glTF, a scale changes neither a light's intensity nor its range. */
    private static Light light(Light light, Matrix4dc transform) {
        if (light instanceof Light.Animated animated) {
            return new Light.Animated(animated.keys().map(key -> light(key, transform)));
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
