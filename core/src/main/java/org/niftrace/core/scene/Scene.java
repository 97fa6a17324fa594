package org.niftrace.core.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Everything that a picture shows. Immutable, so threads and renderers may share it. */
public final class Scene {
    private final @Nullable Camera camera;
    private final Environment environment;
    private final List<Instance> instances;

    private Scene(Builder builder) {
        camera = builder.camera;
        environment = builder.environment;
        instances = List.copyOf(builder.instances);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as this scene, to make a changed one. */
    public Builder toBuilder() {
        return builder().camera(camera).environment(environment).instances(instances);
    }

    /** The camera; without one, a renderer frames the whole scene for each image's shape. */
    public Optional<Camera> camera() {
        return Optional.ofNullable(camera);
    }

    public Environment environment() {
        return environment;
    }

    public List<Instance> instances() {
        return instances;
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
        private @Nullable Camera camera;
        private Environment environment = Environment.BLACK;
        private List<Instance> instances = new ArrayList<>();

        private Builder() {}

        public Builder camera(@Nullable Camera camera) {
            this.camera = camera;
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
