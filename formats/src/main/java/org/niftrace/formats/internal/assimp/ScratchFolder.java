package org.niftrace.formats.internal.assimp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.niftrace.core.internal.io.WorkFolders;

/** A temporary folder of plain files, which is deleted with them. */
final class ScratchFolder implements AutoCloseable {
    private final Path path;

    ScratchFolder(long bytes) throws IOException {
        Path parent = WorkFolders.scratch("", place -> WorkFolders.hasRoom(place, bytes, false), "import the file");
        path = Files.createTempDirectory(parent, "niftrace-import");
    }

    Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(path);
    }
}
