package org.niftrace.scenes.internal.scenefile;

import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4dc;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Track;
import org.niftrace.scenes.internal.staging.Orientation;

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
            return instance.source().checked(() -> Orientation.transformed(light, instance.transform()));
        }
        Optional<Track<Light>> keys =
                light instanceof Light.Animated animated ? Optional.of(animated.keys()) : Optional.empty();
        return new Light.Animated(
                carried(instance, keys, (frame, transform) -> Orientation.transformed(light.at(frame), transform)));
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
}
