package org.niftrace.core.internal.animation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Pose;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;

/** Stands scenes and instances as a frame has them. Equal poses share one mesh, within a frame and with the frame before. Not thread-safe. */
public final class Poser {
    private record Posed(Mesh rest, MeshPose pose) {}

    private final Workers workers;
    private Map<Posed, Mesh> earlier = Map.of();
    private Map<Posed, Mesh> current = new HashMap<>();

    public Poser(Workers workers) {
        this.workers = workers;
    }

    /** Poses on the calling thread. */
    public Poser() {
        this(new Workers(1));
    }

    /** A scene as it stands at a frame, which may be a fraction. */
    public Scene at(Scene scene, double frame) {
        earlier = current;
        current = new HashMap<>();
        return scene.withEachReplaced(instance -> List.of(at(instance, frame))).toBuilder()
                .cameras(
                        scene.cameras().stream().map(camera -> camera.at(frame)).toList())
                .lights(scene.lights().stream().map(light -> light.at(frame)).toList())
                .build();
    }

    public Instance at(Instance instance, double frame) {
        Track<Pose> motion = instance.motion();
        if (!instance.isAnimated()) {
            return instance;
        }
        try {
            Matrix4dc transform = motion == null
                    ? instance.transform()
                    : Pose.at(motion, frame).matrix().mul(instance.transform());
            Instance still = new Instance(instance.object(), transform, instance.material());
            return InstanceRig.of(instance)
                    .map(rig -> rig.apply(still, frame, this))
                    .orElse(still);
        } catch (IllegalArgumentException invalid) {
            throw new BadInputException("at frame " + Math.round(frame) + ", " + invalid.getMessage(), invalid);
        }
    }

    SceneObject objectOf(SceneObject rest, @Nullable MeshPose pose, List<Material> materials) {
        if (pose == null && materials.equals(rest.materials())) {
            return rest;
        }
        Mesh mesh = pose == null
                ? rest.mesh()
                : current.computeIfAbsent(
                        new Posed(rest.mesh(), pose),
                        key -> Objects.requireNonNullElseGet(
                                earlier.get(key), () -> Skinning.pose(key.rest, key.pose, workers)));
        return SceneObject.of(rest.name(), mesh, materials).withRepresentation(rest.representation());
    }
}
