package org.niftrace.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.FileKind;
import org.niftrace.api.Scenes;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ReadScope;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import picocli.CommandLine.Option;

/** Loads a command's input, within the folder that it is confined to. */
final class InputLoader {

    @Option(
            names = "--confine",
            paramLabel = "DIR",
            description = "Refuse an input that uses any file outside this folder.")
    private @Nullable Path folder;

    @Option(
            names = "--variant",
            paramLabel = "NAME",
            description = "One of a glTF file's material variants, which info lists.")
    private @Nullable String variant;

    @Option(
            names = "--animation",
            paramLabel = "NAME|INDEX",
            description =
                    "One of a glTF file's animations, which info lists, or none. Default: the first for several frames, and none for a single picture.")
    private @Nullable String animation;

    @Option(
            names = "--fps",
            paramLabel = "N",
            description = "Frame f shows the animation at f / N seconds. Default: 24.")
    private @Nullable Double fps;

    @Option(
            names = "--page-above",
            paramLabel = "N",
            description =
                    "Keep a PLY, STL or OBJ mesh of over N triangles on disk, with levels of detail; convert does so for any format. Default: those that the heap cannot hold; for convert, 2500000.")
    private @Nullable Long pageAbove;

    /** Notes the files that an imported file reads from outside its folder. A scene file's paths are the user's own. */
    Scene load(Path input, Console console) {
        return load(input, false, null, console);
    }

    /** For a sequence of frames, the first animation plays unless another is named. */
    Scene load(Path input, boolean sequence, @Nullable Environment environment, Console console) {
        LoadOptions options = options().withFirstAnimation(sequence).withEnvironment(environment);
        return read(input, FileKind.of(input) != FileKind.SCENE, file -> Scenes.load(file, options, console), console);
    }

    /** For a command that copies what the scene uses into its output. */
    Scene loadToCopy(Path input, Paging usual, Console console) {
        LoadOptions options = options().withPaging(paging(usual));
        Scene scene = read(input, true, file -> Scenes.load(file, options, console), console);
        if (animation == null && !animations(input).isEmpty()) {
            console.note(input + " is taken in its stored pose; --animation keeps one of its animations");
        }
        return scene;
    }

    SceneObject loadObject(Path input, Console console) {
        return read(input, true, file -> Scenes.loadObject(file, options(), console), console);
    }

    /** These options, as they would be typed. */
    List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        Subcommand.ifGiven(folder, value -> arguments.add("--confine=" + value));
        Subcommand.ifGiven(variant, value -> arguments.add("--variant=" + value));
        Subcommand.ifGiven(animation, value -> arguments.add("--animation=" + value));
        Subcommand.ifGiven(fps, value -> arguments.add("--fps=" + value));
        Subcommand.ifGiven(pageAbove, value -> arguments.add("--page-above=" + value));
        return arguments;
    }

    List<String> variants(Path input) {
        return confined(input, Scenes::variants);
    }

    List<String> animations(Path input) {
        return confined(input, Scenes::animations);
    }

    Paging paging(Paging usual) {
        Long above = pageAbove;
        return above == null ? usual : Subcommand.checked(() -> new Paging(above, null));
    }

    private LoadOptions options() {
        LoadOptions options = LoadOptions.DEFAULT
                .withVariant(variant)
                .withAnimation(animation)
                .withPaging(paging(Paging.DEFAULT));
        Double rate = fps;
        return rate == null ? options : Subcommand.checked(() -> options.withFps(rate));
    }

    /** Reads a file that has no materials, such as a model. */
    <T> T loadOther(Path input, Function<Path, T> reader) {
        if (variant != null) {
            throw new BadInputException(input, "only glTF files have material variants");
        }
        if (animation != null) {
            throw new BadInputException(input, "only the animations of glTF files play");
        }
        return confined(input, reader);
    }

    @SuppressWarnings("try") // A scope works by being open.
    private <T> T confined(Path input, Function<Path, T> reader) {
        try (ReadScope scope = folder == null ? null : ReadScope.confinedTo(folder)) {
            return reader.apply(input);
        }
    }

    @SuppressWarnings("try")
    private <T> T read(Path input, boolean namesOutside, Function<Path, T> reader, Console console) {
        List<Path> files = new ArrayList<>();
        try (ReadScope scope = ReadScope.watching(files::add)) {
            T content = confined(input, reader);
            if (namesOutside) {
                files.remove(input);
                nameOutside(input, files, console);
            }
            return content;
        }
    }

    private static void nameOutside(Path input, List<Path> files, Console console) {
        Path own = realPath(input.toAbsolutePath().resolveSibling("."));
        List<String> outside = files.stream()
                .map(InputLoader::realPath)
                .filter(file -> !file.startsWith(own))
                .map(Path::toString)
                .distinct()
                .toList();
        if (!outside.isEmpty()) {
            console.note(input + " uses files from outside its folder: " + String.join(", ", outside));
        }
    }

    private static Path realPath(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException gone) {
            return file.toAbsolutePath().normalize();
        }
    }
}
