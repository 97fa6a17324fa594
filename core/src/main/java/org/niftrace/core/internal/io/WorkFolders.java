package org.niftrace.core.internal.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The folders where niftrace keeps files of its own. */
public final class WorkFolders {
    private WorkFolders() {}

    /** {@code NIFTRACE_CACHE}, or else a folder in the place where this system keeps a user's caches. */
    public static Path cache() {
        return fromEnvironment("NIFTRACE_CACHE").orElseGet(() -> userCaches().resolve("niftrace"));
    }

    public static Path temporary() {
        return Path.of(System.getProperty("java.io.tmpdir", "."));
    }

    /**
     * The first usable one of a folder in the temporary folder and one in the cache. It is made if need be.
     *
     * @param name may be empty
     * @param purpose what the message says could not be done
     * @throws UncheckedIOException if neither is usable
     */
    public static Path scratch(String name, Predicate<Path> usable, String purpose) {
        Stream<Path> parents = Stream.of(temporary()).filter(Files::isDirectory);
        return Stream.concat(parents, Stream.of(cache().resolve("scratch")))
                .map(parent -> parent.resolve(name).toAbsolutePath())
                .filter(usable)
                .findFirst()
                .orElseThrow(() -> new UncheckedIOException(
                        "cannot " + purpose + ", because " + temporary() + " and " + cache()
                                + " are full or not usable; set NIFTRACE_CACHE to another folder",
                        new IOException("no scratch folder")));
    }

    /** Makes the folder, and tries whether it takes a file. Some file systems also forbid running one. */
    public static boolean hasRoom(Path folder, long bytes, boolean forPrograms) {
        try {
            Files.createDirectories(folder);
            try (TemporaryFile probe = TemporaryFile.beside(folder.resolve("probe"))) {
                File file = probe.path.toFile();
                return file.getUsableSpace() >= bytes
                        && (!forPrograms || (file.setExecutable(true) && file.canExecute()));
            }
        } catch (IOException unusable) {
            return false;
        }
    }

    private static Path userCaches() {
        Path home = Path.of(System.getProperty("user.home", "."));
        String system = System.getProperty("os.name", "");
        if (system.startsWith("Windows")) {
            return fromEnvironment("LOCALAPPDATA").orElse(home.resolve("AppData/Local"));
        }
        return system.startsWith("Mac")
                ? home.resolve("Library/Caches")
                : fromEnvironment("XDG_CACHE_HOME").orElse(home.resolve(".cache"));
    }

    private static Optional<Path> fromEnvironment(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}
