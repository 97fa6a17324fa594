package org.niftrace.scenes.internal.convert;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.scenes.internal.scenefile.ConvertedFile;

/**
 * The files that conversions wrote into a folder, with their digests. A file is recorded before it is moved into place,
 * so the list is complete whenever the process dies. A file that is not in it, or has changed since, is the user's.
 */
final class FileManifest {
    static final String NAME = ".niftrace-files";

    private static final Pattern LINE = Pattern.compile(
            "[0-9a-f]{64}  (" + Pattern.quote(ConvertedFolder.SCENE) + "|" + ConvertedFile.NAME_PATTERN + ")");

    private final Path folder;
    private final Set<String> lines = new HashSet<>();
    private final Set<String> names = new TreeSet<>();

    /** Lines that are cut off, or name anything but a file of ours, are skipped. */
    FileManifest(Path folder) throws IOException {
        this.folder = folder;
        if (Files.exists(folder.resolve(NAME))) {
            for (String line : Files.readAllLines(folder.resolve(NAME), StandardCharsets.ISO_8859_1)) {
                Matcher entry = LINE.matcher(line);
                if (entry.matches()) {
                    lines.add(line);
                    names.add(entry.group(1));
                }
            }
        }
    }

    /** The text of a manifest of these names and digests, in the format of sha256sum. */
    static String text(Map<String, String> digests) {
        return digests.entrySet().stream()
                .map(file -> line(file.getKey(), file.getValue()) + "\n")
                .sorted()
                .collect(Collectors.joining());
    }

    Set<String> names() {
        return names;
    }

    /** The digest of a file that a conversion wrote and nobody has changed; otherwise empty. */
    Optional<String> untouched(String name) {
        Path file = folder.resolve(name);
        return names.contains(name) && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                ? Optional.of(Digests.of(file)).filter(digest -> lines.contains(line(name, digest)))
                : Optional.empty();
    }

    void record(String name, String digest) throws IOException {
        names.add(name);
        if (lines.add(line(name, digest))) {
            // The first line break ends any line that a killed process left open.
            Files.writeString(
                    folder.resolve(NAME),
                    "\n" + line(name, digest) + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND,
                    StandardOpenOption.DSYNC);
        }
    }

    private static String line(String name, String digest) {
        return digest + "  " + name;
    }
}
