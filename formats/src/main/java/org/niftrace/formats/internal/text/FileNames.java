package org.niftrace.formats.internal.text;

import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.niftrace.core.internal.io.ReadGuard;

/** Finds the file that another file names, though the name may have been written on a different system. */
public final class FileNames {
    private static final Pattern REMOTE = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]+:)?[/\\\\]{2}");

    private FileNames() {}

    /** Whether the name is a URL or a network share, neither of which is ever opened. */
    public static boolean isRemote(String name) {
        return REMOTE.matcher(name).lookingAt();
    }

    /**
     * Looks for a name relative to the file that refers to it. Backslashes separate folders too, and where nothing
     * matches exactly, letter case and Unicode's form of accents do not count.
     */
    public static Optional<Path> find(Path referrer, String name) {
        if (isRemote(name) || name.indexOf('\0') >= 0) {
            return Optional.empty();
        }
        Optional<Path> literal = literally(referrer, name);
        literal.ifPresent(ReadGuard::requireAllowed);
        Optional<Path> found = literal.filter(Files::exists)
                .or(() -> loosely(referrer, name.replace('\\', '/')))
                .filter(Files::isRegularFile);
        // A file may be read later, on another thread, or not at all, and is a part of the scene all the same.
        found.ifPresent(ReadGuard::admit);
        return found;
    }

    /** As {@link #find}, then in the referrer's folder, because exporters write paths of the artist's own machine. */
    public static Optional<Path> findMoved(Path referrer, String name) {
        String lastPart = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
        boolean refused = !literally(referrer, name).map(ReadGuard::allows).orElse(true);
        return find(referrer, refused ? lastPart : name).or(() -> find(referrer, refused ? name : lastPart));
    }

    private static Optional<Path> literally(Path referrer, String name) {
        try {
            return Optional.of(referrer.resolveSibling(name.replace('\\', '/')));
        } catch (InvalidPathException notInThisLocale) {
            return Optional.empty();
        }
    }

    private static Optional<Path> loosely(Path referrer, String name) {
        Path absolute = referrer.toAbsolutePath();
        Optional<Path> found = Optional.ofNullable(name.startsWith("/") ? absolute.getRoot() : absolute.getParent());
        for (String part : name.split("/", -1)) {
            found = found.flatMap(folder -> child(folder, part));
        }
        return found;
    }

    private static Optional<Path> child(Path folder, String name) {
        if (name.isEmpty() || name.equals(".") || name.equals("..")) {
            return Optional.of(folder.resolve(name));
        }
        String wanted = Names.composed(name);
        List<Path> matches = new ArrayList<>();
        try (DirectoryStream<Path> entries =
                Files.newDirectoryStream(folder, entry -> nameOf(entry).equalsIgnoreCase(wanted))) {
            entries.forEach(matches::add);
        } catch (IOException | DirectoryIteratorException notListable) {
            return Optional.empty();
        }
        Comparator<Path> exactCaseFirst =
                Comparator.comparing(entry -> !nameOf(entry).equals(wanted));
        return matches.stream().min(exactCaseFirst.thenComparing(Comparator.naturalOrder()));
    }

    /** A URI gives a name's bytes as UTF-8 even in an ASCII locale, where {@code toString} loses them. */
    private static String nameOf(Path entry) {
        URI uri = entry.toUri();
        String[] parts = Objects.requireNonNullElse(uri.getPath(), uri.getSchemeSpecificPart())
                .split("/", 0);
        return Names.composed(parts[parts.length - 1]);
    }
}
