package org.niftrace.spark.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkFiles;

/** A temporary folder, which is deleted with all that it holds. */
final class ScratchFolder implements AutoCloseable {
    final Path folder;

    /** In the application's own folder, which Spark deletes even if nobody closes this. */
    ScratchFolder() {
        try {
            folder = Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "niftrace");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Ignores failures: Windows cannot delete a mesh that is still mapped, and Spark removes it later. */
    @Override
    public void close() {
        FileUtils.deleteQuietly(folder.toFile());
    }
}
