package org.niftrace.core.scene;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Poser;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.internal.scene.WorldTileWindow;

/** Everything that a picture shows. Immutable, so threads and renderers may share it. */
public final class Scene {
    private final List<Camera> cameras;
    private final List<Light> lights;
    private final Environment environment;
    private final List<Instance> instances;
    private final @Nullable Tiling tiling;
    private final @Nullable Path trimmedTo;
    private final boolean autoExposure;
    private final Background background;
    private final Ground ground;

    private Scene(Builder builder) {
        cameras = builder.cameras;
        lights = List.copyOf(builder.lights);
        environment = builder.environment;
        instances = List.copyOf(builder.instances);
        tiling = builder.tiling;
        trimmedTo = builder.trimmedTo;
        autoExposure = builder.autoExposure;
        background = builder.background;
        ground = builder.ground;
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
                .instances(instances)
                .tiling(tiling)
                .trimmedTo(trimmedTo)
                .autoExposure(autoExposure)
                .background(background)
                .ground(ground);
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

    public Background background() {
        return background;
    }

    public Ground ground() {
        return ground;
    }

    /** The instances that are not part of the tiling. */
    public List<Instance> instances() {
        return instances;
    }

    public Optional<Tiling> tiling() {
        return Optional.ofNullable(tiling);
    }

    /** If neural objects were trimmed to their potentially visible triangles, the file of those visible sets. */
    public Optional<Path> trimmedTo() {
        return Optional.ofNullable(trimmedTo);
    }

    /** Whether its lights may be in physical units, so that a picture that comes out white asks for a lower exposure. */
    public boolean autoExposure() {
        return autoExposure;
    }

    /** The untiled instances, followed by those of each kind of tile. */
    public List<Instance> allInstances() {
        return tiling == null
                ? instances
                : Stream.concat(instances.stream(), tiling.tiles().stream().flatMap(List::stream))
                        .toList();
    }

    /** With another instance at an index of {@link #instances}. */
    public Scene withInstance(int index, Instance instance) {
        Builder changed = toBuilder();
        changed.instances.set(index, instance);
        return changed.build();
    }

    /** The distinct materials that its meshes show, in the order of their first instances. */
    public List<Material> materials() {
        return ShadedMesh.ofAll(allInstances().stream()
                        .filter(instance -> !instance.object().hasSplats())
                        .toList())
                .stream()
                .distinct()
                .flatMap(shaded -> shaded.materials().stream())
                .distinct()
                .toList();
    }

    /** What options call each of its {@link #materials}: its label, or else its name, or else {@code default}, {@code default-2} and so on. */
    public Map<Material, String> materialNames() {
        Map<Material, String> names = new LinkedHashMap<>();
        int unnamed = 0;
        for (Material material : materials()) {
            String name = material.label().isEmpty() ? material.name() : material.label();
            unnamed += name.isEmpty() ? 1 : 0;
            names.put(material, !name.isEmpty() ? name : unnamed == 1 ? "default" : "default-" + unnamed);
        }
        return Collections.unmodifiableMap(names);
    }

    /** Replaces each material, wherever it is used; see {@link SceneObject#withMaterials}. The function is called once for each. */
    public Scene withMaterials(UnaryOperator<Material> change) {
        Map<Material, Material> materials = new HashMap<>();
        UnaryOperator<Material> once = material -> materials.computeIfAbsent(material, change);
        Map<SceneObject, SceneObject> objects = new HashMap<>();
        UnaryOperator<SceneObject> edit = object -> {
            SceneObject changed = object.hasSplats()
                    ? object
                    : object.withMaterials(object.materials().stream().map(once).toList());
            Checks.require(
                    trimmedTo == null || Objects.equals(changed.model(), object.model()),
                    object.name()
                            + " was trimmed, so its learned colours, alpha, glass and emission cannot change; edit its source");
            return changed;
        };
        return withEachReplaced(instance -> List.of(new Instance(
                objects.computeIfAbsent(instance.object(), edit),
                instance.transform(),
                instance.material() == null ? null : once.apply(instance.material()),
                instance.motion(),
                InstanceRig.of(instance).map(rig -> rig.withMaterials(once)).orElse(null))));
    }

    /** Replaces each instance by any number of others, visiting them in the order of {@link #allInstances}. */
    public Scene withEachReplaced(Function<Instance, List<Instance>> replacements) {
        UnaryOperator<List<Instance>> replace =
                old -> old.stream().map(replacements).flatMap(List::stream).toList();
        return toBuilder()
                .instances(replace.apply(instances))
                .tiling(
                        tiling == null
                                ? null
                                : tiling.withTiles(
                                        tiling.tiles().stream().map(replace).toList()))
                .build();
    }

    /** The frames at which a camera, a light or an instance has a key, or a rig starts or ends; empty if nothing is animated. */
    public SortedSet<Integer> keyFrames() {
        List<Track<?>> tracks = new ArrayList<>();
        cameras.forEach(camera -> camera.keys().ifPresent(tracks::add));
        allInstances()
                .forEach(instance -> Optional.ofNullable(instance.motion()).ifPresent(tracks::add));
        for (Light light : lights) {
            if (light instanceof Light.Animated animated) {
                tracks.add(animated.keys());
            }
        }
        SortedSet<Integer> frames = new TreeSet<>();
        tracks.forEach(track -> track.keys().forEach(key -> frames.add(key.frame())));
        allInstances().stream()
                .map(Instance::rig)
                .filter(Objects::nonNull)
                .forEach(rig -> frames.addAll(List.of(0, rig.lastFrame())));
        return frames;
    }

    /**
     * The scene as it stands at a frame, without keys.
     *
     * @throws BadInputException if interpolation gives an invalid value, such as a scale of 0
     */
    public Scene at(int frame) {
        return new Poser().at(this, frame);
    }

    /** The distinct objects, in the order of their first instances. */
    public List<SceneObject> objects() {
        return allInstances().stream().map(Instance::object).distinct().toList();
    }

    /**
     * The box around all instances, in world space. Of a tiling, it holds the tiles within the far distance of the
     * origin.
     */
    public Bounds bounds() {
        Bounds tiled = tiling == null ? Bounds.EMPTY : new WorldTileWindow(tiling, 0, new Vector3d()).bounds();
        return instances.stream().map(Instance::bounds).reduce(tiled, Bounds::union);
    }

    /**
     * The triangles of all instances, counting a mesh once for each time it is placed. Of a tiling, it counts the tiles
     * within the far distance of the origin.
     */
    public long placedTriangles() {
        return new World(this, new Vector3d()).placedTriangles();
    }

    /** As {@link #placedTriangles}, for splats. */
    public long placedSplats() {
        return new World(this, new Vector3d())
                .sumOver(instance -> Optional.ofNullable(instance.object().splats())
                        .map(Splats::count)
                        .orElse(0));
    }

    /** Collects a scene, which starts empty and black. */
    public static final class Builder {
        private List<Camera> cameras = List.of();
        private List<Light> lights = new ArrayList<>();
        private Environment environment = Environment.BLACK;
        private List<Instance> instances = new ArrayList<>();
        private @Nullable Tiling tiling;
        private @Nullable Path trimmedTo;
        private boolean autoExposure;
        private Background background = Background.ENVIRONMENT;
        private Ground ground = Ground.NONE;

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

        /** Adds tiles to the instances. Null, the default, is none. */
        public Builder tiling(@Nullable Tiling tiling) {
            this.tiling = tiling;
            return this;
        }

        /** See {@link Scene#trimmedTo}. Null, the default, is a scene with all of its triangles. */
        public Builder trimmedTo(@Nullable Path sets) {
            trimmedTo = sets;
            return this;
        }

        /** See {@link Scene#autoExposure}. It is off by default. */
        public Builder autoExposure(boolean on) {
            autoExposure = on;
            return this;
        }

        /** Default {@link Background#ENVIRONMENT}. */
        public Builder background(Background background) {
            this.background = background;
            return this;
        }

        /** Default {@link Ground#NONE}. */
        public Builder ground(Ground ground) {
            this.ground = ground;
            return this;
        }

        public Scene build() {
            return new Scene(this);
        }
    }
}
