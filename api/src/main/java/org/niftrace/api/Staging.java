package org.niftrace.api;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.joml.Vector2d;
import org.joml.Vector2dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.UpAxis;
import org.niftrace.formats.internal.json.Suggestions;
import org.niftrace.formats.internal.text.Names;
import org.niftrace.formats.internal.text.Quotes;
import org.niftrace.scenes.internal.staging.CameraChoice;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.scenes.internal.staging.Orientation;
import org.niftrace.scenes.internal.staging.SceneLighting;

/**
 * Turns a loaded model into a shot: its camera, light, background, floor and materials. What is not set stays as the scene has it.
 * Immutable.
 *
 * <pre>{@code
 * Scene shot = Staging.builder().orbit(200, 15).ground(Ground.Kind.SHADOW).background(Background.TRANSPARENT).build().apply(scene, 16.0 / 9);
 * }</pre>
 */
public final class Staging {
    /** The vertical field of view of a camera that frames the subject, in degrees, unless {@link Builder#fov} sets another. */
    public static final double FRAMING_FOV = Framing.FOV;

    private record MaterialEdit(String name, UnaryOperator<Material> change) {}

    private final CameraChoice camera;
    private final @Nullable String subject;
    private final @Nullable UpAxis up;
    private final @Nullable Environment environment;
    private final @Nullable Double rotation;
    private final @Nullable Background background;
    private final Ground.@Nullable Kind ground;
    private final List<MaterialEdit> materials;

    private Staging(Builder builder) {
        camera = new CameraChoice(builder.position, builder.target, builder.fov, builder.orbit, builder.fromAllSides);
        subject = builder.subject;
        up = builder.up;
        environment = builder.environment;
        rotation = builder.rotation;
        background = builder.background;
        ground = builder.ground;
        materials = List.copyOf(builder.materials);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Stages without a listener, so that notes are lost. */
    public Scene apply(Scene scene, double aspect) {
        return apply(scene, aspect, ProgressListener.NONE);
    }

    /**
     * The staged scene, which shares its meshes with the given one.
     *
     * @param aspect the picture's width over its height, for which the subject is framed
     * @throws BadInputException if the scene lacks an object or a material that is named, or cannot be turned, or if the camera is not valid
     */
    public Scene apply(Scene scene, double aspect, ProgressListener listener) {
        try {
            return stage(Orientation.upright(scene, upOf(scene, listener)), aspect, listener);
        } catch (IllegalArgumentException refusal) {
            throw new BadInputException(String.valueOf(refusal.getMessage()), refusal);
        }
    }

    /** The axis that {@link #apply} turns to Y. */
    public UpAxis upOf(Scene scene) {
        return upOf(scene, ProgressListener.NONE);
    }

    /** The axis that is up in a loaded scene, as far as its content tells: -Y for splats that have no camera, and else Y. */
    public static UpAxis guessUp(Scene scene) {
        return scene.camera().isEmpty() && Orientation.isUpsideDown(scene) ? UpAxis.NEGATIVE_Y : UpAxis.Y;
    }

    private UpAxis upOf(Scene scene, ProgressListener listener) {
        if (up != null) {
            return up;
        }
        boolean needsUp = !camera.isEmpty()
                || subject != null
                || environment != null
                || (ground != null && ground != Ground.Kind.NONE);
        UpAxis guess = needsUp ? guessUp(scene) : UpAxis.Y;
        if (guess != UpAxis.Y) {
            listener.note("splats are taken to have " + guess.label()
                    + " up, and are turned; --up y leaves them as they are");
        }
        return guess;
    }

    private Scene stage(Scene upright, double aspect, ProgressListener listener) {
        Scene scene = upright;
        for (MaterialEdit edit : materials) {
            scene = withEdit(scene, edit);
        }
        Environment light = environment == null ? scene.environment() : environment;
        if (environment == null && ground != null && ground != Ground.Kind.NONE && SceneLighting.hasOnlySplats(scene)) {
            listener.note("the ground gets the studio's light, because splats bring none that casts a shadow");
            light = Environments.studio();
        }
        scene = scene.toBuilder()
                .environment(rotation == null ? light : light.withRotation(rotation))
                .background(background == null ? scene.background() : background)
                .build();
        Scene shown = subject == null ? scene : onlyObject(scene, subject);
        Scene.Builder staged = scene.toBuilder();
        if (ground != null) {
            boolean keepsHeight =
                    scene.ground().exists() && subject == null && up == null && ground != Ground.Kind.NONE;
            staged.ground(
                    keepsHeight ? new Ground(ground, scene.ground().height()) : Framing.groundUnder(shown, ground));
        } else if (scene.ground().exists() && up != null && up != UpAxis.Y) {
            staged.ground(Framing.groundUnder(shown, scene.ground().kind()));
        }
        // The framing of a scene without a camera takes splats to be upside down.
        if (!camera.isEmpty()
                || subject != null
                || (up != null && scene.camera().isEmpty() && Orientation.isUpsideDown(scene))) {
            staged.camera(camera.cameraFor(shown, subject != null, aspect, listener));
        }
        return staged.build();
    }

    private static Scene withEdit(Scene scene, MaterialEdit edit) {
        Map<Material, String> names = scene.materialNames();
        String name = Names.composed(edit.name);
        Checks.require(
                names.containsValue(name),
                "the scene has no material " + Quotes.quote(name)
                        + Suggestions.forName(name, new LinkedHashSet<>(names.values())));
        return scene.withMaterials(
                material -> name.equals(names.get(material)) ? edit.change.apply(material) : material);
    }

    /** The objects of an asset that has several are named {@code asset/object}, and either part names them too. */
    private static Scene onlyObject(Scene scene, String typed) {
        String name = Names.composed(typed);
        List<Predicate<String>> matches =
                List.of(name::equals, own -> own.startsWith(name + "/"), own -> own.endsWith("/" + name));
        return matches.stream()
                .map(match -> scene.instances().stream()
                        .filter(instance -> match.test(instance.object().name()))
                        .toList())
                .filter(instances -> !instances.isEmpty())
                .findFirst()
                .map(instances ->
                        scene.toBuilder().tiling(null).instances(instances).build())
                .orElseThrow(() -> new BadInputException("the scene has no object " + Quotes.quote(name)
                        + Suggestions.forName(
                                name,
                                scene.instances().stream()
                                        .map(instance -> instance.object().name())
                                        .distinct()
                                        .toList())));
    }

    /** Collects the choices, and refuses one that is out of range with an IllegalArgumentException. */
    public static final class Builder {
        private @Nullable Vector3dc position;
        private @Nullable Vector3dc target;
        private @Nullable Double fov;
        private @Nullable Vector2dc orbit;
        private boolean fromAllSides;
        private @Nullable String subject;
        private @Nullable UpAxis up;
        private @Nullable Environment environment;
        private @Nullable Double rotation;
        private @Nullable Background background;
        private Ground.@Nullable Kind ground;
        private final List<MaterialEdit> materials = new ArrayList<>();

        private Builder() {}

        /** In the scene as {@link #up} has turned it. It does not go with an {@link #orbit}. */
        public Builder cameraPosition(Vector3dc position) {
            Checks.require(position.isFinite(), "the camera's position must be finite");
            this.position = new Vector3d(position);
            return this;
        }

        /** The point in the middle of the picture. */
        public Builder cameraTarget(Vector3dc target) {
            Checks.require(target.isFinite(), "the camera's target must be finite");
            this.target = new Vector3d(target);
            return this;
        }

        /** The vertical field of view. A camera that frames the subject has 30 degrees by default. */
        public Builder fov(double degrees) {
            Checks.require(degrees > 0 && degrees <= 360, "fov must be between 0 and 180 degrees, not " + degrees);
            fov = degrees;
            return this;
        }

        /** Frames the subject from there, in degrees: 0, 0 is from +Z, 90, 0 from +X, and an elevation of 90 from above. */
        public Builder orbit(double azimuth, double elevation) {
            Checks.require(Double.isFinite(azimuth), "the azimuth must be finite");
            Checks.require(Math.abs(elevation) <= 90, "the elevation must be from -90 to 90 degrees, not " + elevation);
            orbit = new Vector2d(azimuth, elevation);
            return this;
        }

        /** Whether a camera that frames the subject leaves room for a {@link Scenes#turntable}. Default false. */
        public Builder fromAllSides(boolean turns) {
            fromAllSides = turns;
            return this;
        }

        /** Makes the instances of one object the subject, which is framed and stands on the ground. By default it is the whole scene. */
        public Builder lookAt(String objectName) {
            subject = objectName;
            return this;
        }

        /** Turns the scene, with its lights and cameras, so that this axis becomes Y. Default: {@link Staging#guessUp}, where it matters. */
        public Builder up(UpAxis axis) {
            up = axis;
            return this;
        }

        /** Such as {@link Environments#studio}. The scene's other lights stay. */
        public Builder environment(Environment environment) {
            this.environment = environment;
            return this;
        }

        /** In degrees about Y, in place of the environment's own. */
        public Builder environmentRotation(double degrees) {
            Checks.require(Double.isFinite(degrees), "an environment's rotation must be finite");
            rotation = degrees;
            return this;
        }

        public Builder background(Background background) {
            this.background = background;
            return this;
        }

        /** A floor under the subject, or at the height of the one that the scene has. */
        public Builder ground(Ground.Kind kind) {
            ground = kind;
            return this;
        }

        /** Changes each material that has this name in {@link Scene#materialNames}. {@link MaterialEdits} reads such changes from JSON. */
        public Builder material(String name, UnaryOperator<Material> change) {
            materials.add(new MaterialEdit(name, change));
            return this;
        }

        public Staging build() {
            Checks.require(position == null || orbit == null, "an orbit places the camera, so it takes no position");
            return new Staging(this);
        }
    }
}
