package org.niftrace.core.internal.io;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;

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
     * A scratch folder under the system's temporary folder or, if that is not usable, under the cache.
     *
     * @param name the subfolder, which may be empty
     * @param purpose completes "cannot ..." in the error message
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

    /** Creates the folder and checks that it is writable, has the space and, if asked, allows executable files. */
    public static boolean hasRoom(Path folder, long bytes, boolean executable) {
        try {
            Files.createDirectories(folder);
            try (TemporaryFile probe = TemporaryFile.beside(folder.resolve("probe"))) {
                File file = probe.path.toFile();
                return file.getUsableSpace() >= bytes
                        && (!executable || (file.setExecutable(true) && file.canExecute()));
            }
        } catch (IOException unusable) {
            return false;
        }
    }

    /** Refuses work that needs more bytes than the disk of a folder, or of its nearest ancestor that exists, has free. */
    public static void requireRoom(Path folder, long bytes, String work, String remedy) {
        Path existing = folder.toAbsolutePath();
        while (Files.notExists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        long free = existing.toFile().getUsableSpace();
        // Some network disks report no size at all.
        if (free < bytes && existing.toFile().getTotalSpace() > 0) {
            throw new BadInputException(
                    folder,
                    String.format(
                            Locale.ROOT,
                            "%s needs about %,d MB here, but %,d MB are free; make room, or %s",
                            work,
                            bytes / 1_000_000,
                            free / 1_000_000,
                            remedy));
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
