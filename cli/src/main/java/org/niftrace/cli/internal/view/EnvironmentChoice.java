package org.niftrace.cli.internal.view;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.api.Environments;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Environment;

/**
 * An entry of the page's list of environments. The page names it by its index, and never by a path.
 *
 * @param argument what {@code --environment} takes for it; empty for the scene's own
 */
public record EnvironmentChoice(String label, String argument) {
    private static final int MAX_FILES = 30;

    /** The environment that a word or a colour stands for. */
    public static Optional<Environment> named(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "studio" -> Optional.of(Environments.studio());
            case "sky" -> Optional.of(Environments.sky());
            default -> Rgb.parse(text).map(Environment::uniform);
        };
    }

    /** First the one that the scene starts with, then the built-in ones, then the maps that lie beside the input. */
    static List<EnvironmentChoice> listFor(ViewStart start) {
        List<EnvironmentChoice> choices = new ArrayList<>();
        choices.add(start.environment()
                .map(typed -> new EnvironmentChoice(typed.replaceFirst(".*[/\\\\]", ""), typed))
                .orElse(new EnvironmentChoice("Default", "")));
        choices.addAll(List.of(
                new EnvironmentChoice("Studio", "studio"),
                new EnvironmentChoice("Sky", "sky"),
                new EnvironmentChoice("White", "1,1,1")));
        try (Stream<Path> files = Files.list(start.input().toAbsolutePath().resolveSibling("."))) {
            files.filter(file -> file.toString().matches("(?is).*\\.(hdr|exr)")
                            && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                    .sorted()
                    .limit(MAX_FILES)
                    .forEach(file -> choices.add(new EnvironmentChoice(
                            String.valueOf(file.getFileName()), file.normalize().toString())));
        } catch (IOException | UncheckedIOException unlisted) {
            // A folder that cannot be listed offers no maps.
        }
        return List.copyOf(choices);
    }

    Environment load(ProgressListener listener) {
        return named(argument).orElseGet(() -> Environments.load(Path.of(argument), listener));
    }
}
