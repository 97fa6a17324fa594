package org.niftrace.core.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.niftrace.core.BadInputException;

/** Everything that a picture shows. Immutable, so threads and renderers may share it. */
public final class Scene {
    private final List<Camera> cameras;
    private final List<Light> lights;
    private final Environment environment;
    private final List<Instance> instances;

    private Scene(Builder builder) {
        cameras = builder.cameras;
        lights = List.copyOf(builder.lights);
        environment = builder.environment;
        instances = List.copyOf(builder.instances);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as this scene, to make a changed one. */
    public Builder toBuilder() {
        return builder()
                .cameras(cameras)
                .lights(lights)
                .environment(environment)
                .instances(instances);
    }

    /** The camera that renders, which is the first. Without one, a renderer frames the whole scene. */
    public Optional<Camera> camera() {
        return cameras.stream().findFirst();
    }

    public List<Camera> cameras() {
        return cameras;
    }

    /**
     * This scene seen by another of its cameras, given by its name or else by its index, counted from 0.
     *
     * @throws BadInputException if there is no such camera
     */
    public Scene withCamera(String nameOrIndex) {
        List<String> labels = new ArrayList<>();
        List<Camera> byIndex = new ArrayList<>();
        for (Camera camera : cameras) {
            if (!nameOrIndex.isEmpty() && camera.name().equals(nameOrIndex)) {
                return toBuilder().camera(camera).build();
            }
            if (Integer.toString(labels.size()).equals(nameOrIndex)) {
                byIndex.add(camera);
            }
            labels.add(labels.size() + (camera.name().isEmpty() ? "" : " (" + camera.name() + ")"));
        }
        if (byIndex.isEmpty()) {
            String known = labels.isEmpty() ? "none" : String.join(", ", labels);
            throw new BadInputException("there is no camera '" + nameOrIndex + "'; the scene has " + known);
        }
        return toBuilder().cameras(byIndex).build();
    }

    public List<Light> lights() {
        return lights;
    }

    public Environment environment() {
        return environment;
    }

    public List<Instance> instances() {
        return instances;
    }

    /** The frames at which a camera, a light or an instance has a key; empty if nothing is animated. */
    public SortedSet<Integer> keyFrames() {
        List<Track<?>> tracks = new ArrayList<>();
        cameras.forEach(camera -> camera.keys().ifPresent(tracks::add));
        instances.forEach(instance -> Optional.ofNullable(instance.motion()).ifPresent(tracks::add));
        for (Light light : lights) {
            if (light instanceof Light.Animated animated) {
                tracks.add(animated.keys());
            }
        }
        SortedSet<Integer> frames = new TreeSet<>();
        tracks.forEach(track -> track.keys().forEach(key -> frames.add(key.frame())));
        return frames;
    }

    /**
     * The scene as it stands at a frame, without keys.
     *
     * @throws BadInputException if the way between two keys leads through a value that is not valid, such as a scale of 0
     */
    public Scene at(int frame) {
        try {
            return toBuilder()
                    .cameras(cameras.stream().map(camera -> camera.at(frame)).toList())
                    .lights(lights.stream().map(light -> light.at(frame)).toList())
                    .instances(instances.stream()
                            .map(instance -> instance.at(frame))
                            .toList())
                    .build();
        } catch (IllegalArgumentException invalid) {
            throw new BadInputException("at frame " + frame + ", " + invalid.getMessage(), invalid);
        }
    }

    /** The distinct objects, in the order of their first instances. */
    public List<SceneObject> objects() {
        return instances.stream().map(Instance::object).distinct().toList();
    }

    /** The box around all instances, in world space. */
    public Bounds bounds() {
        return instances.stream().map(Instance::bounds).reduce(Bounds.EMPTY, Bounds::union);
    }

    /** The triangles of all instances, counting a mesh once for each time it is placed. */
    public long placedTriangles() {
        return instances.stream()
                .mapToLong(instance -> instance.object().mesh().triangleCount())
                .sum();
    }

    /** Collects a scene, which starts empty and black. */
    public static final class Builder {
        private List<Camera> cameras = List.of();
        private List<Light> lights = new ArrayList<>();
        private Environment environment = Environment.BLACK;
        private List<Instance> instances = new ArrayList<>();

        private Builder() {}

        /** Replaces all cameras with one. */
        public Builder camera(Camera camera) {
            return cameras(List.of(camera));
        }

        /** Replaces all cameras. The first one renders. */
        public Builder cameras(List<Camera> cameras) {
            this.cameras = List.copyOf(cameras);
            return this;
        }

        public Builder add(Light light) {
            lights.add(light);
            return this;
        }

        /** Replaces all lights. */
        public Builder lights(List<Light> lights) {
            this.lights = new ArrayList<>(lights);
            return this;
        }

        public Builder environment(Environment environment) {
            this.environment = environment;
            return this;
        }

        public Builder add(Instance instance) {
            instances.add(instance);
            return this;
        }

        /** Replaces all instances. */
        public Builder instances(List<Instance> instances) {
            this.instances = new ArrayList<>(instances);
            return this;
        }

        public Scene build() {
            return new Scene(this);
        }
    }
}
