package org.niftrace.core.internal.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;

/** An exclusive lock, between processes and threads, on a file that is rewritten often, such as a checkpoint. */
public final class OutputClaim implements AutoCloseable {
    private final Path file;
    private final @Nullable TemporaryFile marker;

    private OutputClaim(Path file, @Nullable TemporaryFile marker) {
        this.file = file;
        this.marker = marker;
    }

    /** Throws a {@link BadInputException} if the file is in use, or cannot be written. */
    public static OutputClaim of(Path file) {
        OutputFiles.requireWritable(file);
        ReadGuard.exempt(file);
        try {
            Path target = OutputFiles.resolveLinks(file);
            if (OutputFiles.isDevice(target)) {
                return new OutputClaim(file, null);
            }
            TemporaryFile.removeAbandoned(target);
            byte[] name = String.valueOf(target.getFileName()).getBytes(StandardCharsets.UTF_8);
            long number = HexFormat.fromHexDigitsToLong(Digests.of(stream -> stream.write(name)), 0, 2 * Long.BYTES);
            TemporaryFile marker = TemporaryFile.create(target, number)
                    .orElseThrow(() -> new BadInputException(
                            file, "the file is in use by another run; wait for that to end, or name another file"));
            if (!marker.isLocked()) {
                // Without file locks, a killed run's marker would look live forever, and block resuming that run.
                marker.close();
                return new OutputClaim(file, null);
            }
            return new OutputClaim(file, marker);
        } catch (IOException failure) {
            throw new BadInputException(file, "cannot write here: " + InputFiles.reason(failure));
        }
    }

    @Override
    public void close() {
        try {
            if (marker != null) {
                marker.close();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(file + ": cannot unlock: " + InputFiles.reason(failure), failure);
        }
    }
}
