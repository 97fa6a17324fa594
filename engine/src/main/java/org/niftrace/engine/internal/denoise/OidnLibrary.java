package org.niftrace.engine.internal.denoise;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;

/** Finds the shared library of Open Image Denoise 2. */
final class OidnLibrary {

    static final String HOW_TO_GET =
            "install it with 'micromamba create -p DIR -c conda-forge openimagedenoise', or unpack"
                    + " a release from openimagedenoise.org into DIR, and set NIFTRACE_OIDN=DIR; or use --denoiser builtin";

    /** Names the library, or the folder that it is installed in. Nothing else is then searched. */
    private static final String VARIABLE = "NIFTRACE_OIDN";

    private static final List<String> NAMES =
            List.of("libOpenImageDenoise.so.2", "libOpenImageDenoise.2.dylib", "OpenImageDenoise.dll");
    private static final List<String> SUBFOLDERS =
            List.of("", "lib", "lib64", "lib/x86_64-linux-gnu", "lib/aarch64-linux-gnu", "bin", "Library/bin");
    private static final List<String> SYSTEM_PREFIXES = List.of("/usr/local", "/usr", "/opt/homebrew");

    private OidnLibrary() {}

    /** Whether it is installed, or the user has said that it is. */
    static boolean isExpected() {
        return pathsIn(VARIABLE).findAny().isPresent() || findIn(usualPlaces()).isPresent();
    }

    /** Throws a {@link BadInputException} that says how to get it, if it is missing. */
    static Path require() {
        List<Path> named = pathsIn(VARIABLE).toList();
        if (named.isEmpty()) {
            return findIn(usualPlaces())
                    .orElseThrow(() -> new BadInputException("Open Image Denoise 2 is not installed; " + HOW_TO_GET));
        }
        return named.stream()
                .filter(Files::isRegularFile)
                .findFirst()
                .or(() -> findIn(named.stream()))
                .orElseThrow(() -> new BadInputException("Open Image Denoise 2 is not in " + System.getenv(VARIABLE)
                        + ", which " + VARIABLE + " names; " + HOW_TO_GET));
    }

    /** Relative ones are left out, so that a library among a scene's files is never loaded. */
    private static Stream<Path> usualPlaces() {
        return Stream.of(
                        pathsIn("CONDA_PREFIX"),
                        pathsIn("LD_LIBRARY_PATH"),
                        pathsIn("PATH").flatMap(programs -> Stream.of(programs, programs.resolveSibling("lib"))),
                        SYSTEM_PREFIXES.stream().map(Path::of))
                .flatMap(places -> places)
                .filter(Path::isAbsolute);
    }

    private static Optional<Path> findIn(Stream<Path> places) {
        return places.flatMap(place -> SUBFOLDERS.stream().map(place::resolve))
                .flatMap(folder -> NAMES.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    private static Stream<Path> pathsIn(String variable) {
        return Stream.of(System.getenv().getOrDefault(variable, "").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty())
                .flatMap(entry -> {
                    try {
                        return Stream.of(Path.of(entry));
                    } catch (InvalidPathException malformed) {
                        return Stream.empty();
                    }
                });
    }
}
