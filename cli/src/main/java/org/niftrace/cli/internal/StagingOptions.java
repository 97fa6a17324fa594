package org.niftrace.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Environments;
import org.niftrace.api.MaterialEdits;
import org.niftrace.api.Scenes;
import org.niftrace.api.Staging;
import org.niftrace.cli.internal.view.EnvironmentChoice;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.UpAxis;
import picocli.CommandLine.Option;

/** The options of {@code render} and {@code view} that replace a scene's own camera, light, floor and materials. */
final class StagingOptions {
    @Option(
            names = "--camera",
            paramLabel = "NAME|INDEX",
            description = "One of the file's cameras, counted from 0. Default: the first.")
    private @Nullable String camera;

    @Option(
            names = "--orbit",
            paramLabel = "AZIMUTH,ELEVATION",
            description = "Frame the subject from there, in degrees. 0,0 is from +Z, and 90,0 from +X.")
    private @Nullable String orbit;

    @Option(
            names = "--look-at",
            paramLabel = "NAME",
            description = "The subject is this object, which info lists, and not the whole scene.")
    private @Nullable String subject;

    @Option(names = "--camera-position", paramLabel = "X,Y,Z", description = "Where the camera is.")
    private @Nullable String position;

    @Option(names = "--camera-target", paramLabel = "X,Y,Z", description = "The point in the middle of the picture.")
    private @Nullable String target;

    @Option(
            names = "--fov",
            paramLabel = "DEGREES",
            description = "The vertical field of view. Default: the camera's own, or 30.")
    private @Nullable Double fov;

    @Option(
            names = "--up",
            paramLabel = "AXIS",
            description = "The axis of the file that is up: x, y, z, -x, -y or -z. Default: y, and -y for splats.")
    private @Nullable String up;

    @Option(
            names = "--environment",
            paramLabel = "FILE|studio|sky|R,G,B",
            description =
                    "The light from all around, such as an .hdr or .exr map. It takes the place of the automatic lamps.")
    private @Nullable String environment;

    @Option(names = "--environment-rotation", paramLabel = "DEGREES", description = "Turn the environment about Y.")
    private @Nullable Double rotation;

    @Option(
            names = "--background",
            paramLabel = "KIND",
            description = "What the camera sees behind the scene: environment, R,G,B, or transparent, which writes"
                    + " alpha into .png and .exr.")
    private @Nullable String background;

    @Option(
            names = "--ground",
            paramLabel = "KIND",
            description = "A floor under the subject: none, matte, or shadow, which shows only the shadow.")
    private Ground.@Nullable Kind ground;

    @Option(
            names = "--material",
            paramLabel = "NAME=FILE|JSON",
            description =
                    "Replace some keys of a material that info lists, as in 'paint={\"roughness\": 0.2}'. May be repeated.")
    private final List<String> materials = new ArrayList<>();

    @Option(
            names = "--save-scene",
            paramLabel = "FILE",
            description =
                    "Write the staged scene as a .json file, which renders the same picture with none of these options.")
    @Subcommand.Output
    private @Nullable Path sceneFile;

    enum Use {
        PICTURE,
        TURNTABLE,
        VIEWER
    }

    /** A scene as it was staged, with the axis that was turned to Y, and whether its camera stands where the file has it. */
    record Staged(Scene scene, UpAxis up, boolean keepsView) {}

    /**
     * Checks the options, loads the input and stages it.
     *
     * @param loader takes the environment that was chosen, if one was
     */
    Staged load(Path input, Function<@Nullable Environment, Scene> loader, double aspect, Use use, Console console) {
        Subcommand.ifGiven(sceneFile, Scenes::requireSavable);
        Staging.Builder builder = Subcommand.checked(() -> builder(console));
        Subcommand.checked(builder::build);
        Environment light = environment == null ? null : environmentOf(environment, console);
        Subcommand.ifGiven(light, builder::environment);
        Scene loaded = loader.apply(light);
        try {
            Scene scene = camera == null ? loaded : loaded.withCamera(camera);
            boolean needsCamera = use == Use.VIEWER || (use == Use.PICTURE && sceneFile != null);
            if (needsCamera && scene.camera().isEmpty() && fov == null) {
                builder.fov(Staging.FRAMING_FOV);
            }
            Staging staging = builder.fromAllSides(use == Use.TURNTABLE).build();
            return new Staged(
                    staging.apply(scene, aspect, console),
                    staging.upOf(scene),
                    scene.camera().isPresent()
                            && Stream.of(orbit, subject, position, target).allMatch(Objects::isNull));
        } catch (BadInputException refusal) {
            throw new BadInputException(input, String.valueOf(refusal.getMessage()));
        }
    }

    void saveIfAsked(Consumer<Path> saver, Console console) {
        if (sceneFile != null) {
            saver.accept(sceneFile);
            console.print("Saved %s.", sceneFile);
        }
    }

    /** The given options that the viewer has no control for, as command-line arguments. */
    List<String> fixedArguments() {
        List<String> arguments = new ArrayList<>();
        Subcommand.ifGiven(camera, name -> arguments.add("--camera=" + name));
        Subcommand.ifGiven(subject, name -> arguments.add("--look-at=" + name));
        Subcommand.ifGiven(fov, degrees -> arguments.add("--fov=" + degrees));
        materials.forEach(edit -> arguments.addAll(List.of("--material", edit)));
        return arguments;
    }

    Optional<String> subject() {
        return Optional.ofNullable(subject);
    }

    /** The value of {@code --environment}, as it was typed. */
    Optional<String> environment() {
        return Optional.ofNullable(environment);
    }

    /** Whether the options may give another camera than the file's. */
    boolean choosesCamera() {
        return Stream.of(orbit, subject, position, target, fov, sceneFile).anyMatch(Objects::nonNull);
    }

    private Staging.Builder builder(Console console) {
        Staging.Builder builder = Staging.builder();
        Subcommand.ifGiven(orbit, text -> {
            double[] angles = numbers("--orbit", text, "AZIMUTH,ELEVATION");
            builder.orbit(angles[0], angles[1]);
        });
        Subcommand.ifGiven(
                position, text -> builder.cameraPosition(new Vector3d(numbers("--camera-position", text, "X,Y,Z"))));
        Subcommand.ifGiven(
                target, text -> builder.cameraTarget(new Vector3d(numbers("--camera-target", text, "X,Y,Z"))));
        Subcommand.ifGiven(fov, builder::fov);
        Subcommand.ifGiven(subject, builder::lookAt);
        Subcommand.ifGiven(up, text -> builder.up(UpAxis.parse(text)));
        Subcommand.ifGiven(rotation, builder::environmentRotation);
        Subcommand.ifGiven(background, text -> builder.background(Background.parse(text)));
        Subcommand.ifGiven(ground, builder::ground);
        materials.forEach(edit -> addMaterial(edit, builder, console));
        return builder;
    }

    /** A name may itself hold an equals sign, and so may JSON. */
    private static void addMaterial(String edit, Staging.Builder builder, Console console) {
        Matcher inline = Pattern.compile("(?s)(.+?)=\\s*(\\{.*)").matcher(edit);
        int split = edit.lastIndexOf('=');
        if (inline.matches()) {
            builder.material(inline.group(1), MaterialEdits.parse(inline.group(2), console));
        } else if (split > 0 && split < edit.length() - 1) {
            builder.material(edit.substring(0, split), MaterialEdits.load(Path.of(edit.substring(split + 1)), console));
        } else {
            throw new BadInputException(
                    "--material must look like NAME=FILE or NAME={\"roughness\": 0.2}, not '" + edit + "'");
        }
    }

    private static Environment environmentOf(String text, Console console) {
        Optional<Environment> named = EnvironmentChoice.named(text);
        if (named.isPresent()) {
            return named.get();
        }
        Path file = Subcommand.checked(() -> Path.of(text));
        if (Files.notExists(file) && !String.valueOf(file.getFileName()).matches(".*\\.[A-Za-z]\\w*")) {
            throw new BadInputException(
                    "--environment must be a file, studio, sky or R,G,B with no negative value, not '" + text + "'");
        }
        return Environments.load(file, console);
    }

    private static double[] numbers(String option, String text, String form) {
        String[] parts = text.split(",", -1);
        try {
            if (parts.length == form.split(",", -1).length) {
                return Stream.of(parts).mapToDouble(Double::parseDouble).toArray();
            }
        } catch (NumberFormatException noNumber) {
            // It gets the same message as a wrong count.
        }
        throw new BadInputException(option + " must look like " + form + ", with decimal points, not '" + text + "'");
    }
}
