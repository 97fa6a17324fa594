package org.niftrace.core.internal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.niftrace.core.BadInputException;

/** Writes under a temporary name and then renames, so that a failure never damages an earlier file. */
public final class OutputFiles {
    /** Produces a file's bytes. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    private OutputFiles() {}

    /** Fails now, as bad input, if {@link #write} could not create the file later. */
    public static void requireWritable(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file, "this is a folder; name a file to write");
        }
        try {
            Path target = resolveLinks(file);
            if (Files.exists(target) && !Files.isWritable(target)) {
                throw new AccessDeniedException(file.toString());
            }
            if (!isDevice(target)) {
                Files.delete(Files.createFile(temporaryBeside(target)));
                requireValidName(target);
            }
        } catch (NoSuchFileException failure) {
            throw new BadInputException(file, "cannot write here, because the folder does not exist");
        } catch (IOException failure) {
            throw new BadInputException(file, "cannot write here: " + InputFiles.reason(failure));
        }
    }

    public static void write(Path file, byte[] bytes) {
        write(file, stream -> stream.write(bytes));
    }

    public static void write(Path file, Content content) {
        write(file, content, OutputFiles::temporaryBeside);
    }

    /**
     * For a file that is written again and again until its process may be killed. The next call takes over what that
     * left.
     */
    public static void rewrite(Path file, Content content) {
        write(
                file,
                content,
                target -> temporaryBeside(
                        target, String.valueOf(target.getFileName()).hashCode()));
    }

    private static void write(Path file, Content content, UnaryOperator<Path> temporaryOf) {
        requireWritable(file);
        try {
            Path target = resolveLinks(file);
            if (isDevice(target)) {
                try (OutputStream stream = Files.newOutputStream(target, StandardOpenOption.APPEND)) {
                    content.writeTo(stream);
                }
            } else {
                replace(target, temporaryOf.apply(target), content);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(file + ": cannot write: " + InputFiles.reason(failure), failure);
        }
    }

    /** Asking about a name that is too long, or that the file system refuses, fails in another way than absence. */
    private static void requireValidName(Path file) throws IOException {
        if (!Files.notExists(file)) {
            Files.getLastModifiedTime(file);
        }
    }

    private static void replace(Path target, Path temporary, Content content) throws IOException {
        Files.deleteIfExists(temporary);
        try {
            try (FileChannel channel =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(channel));
                content.writeTo(stream);
                stream.flush();
                channel.force(false);
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    /** A rename would put a plain file in the place of a pipe or of {@code /dev/null}. */
    private static boolean isDevice(Path file) {
        return Files.exists(file) && (!Files.isRegularFile(file) || isStandardStream(file));
    }

    private static Path resolveLinks(Path file) throws IOException {
        return Files.isRegularFile(file) && !isStandardStream(file) ? file.toRealPath() : file;
    }

    private static boolean isStandardStream(Path file) {
        return file.toString().matches("/dev/(stdout|stderr|fd/\\d+)");
    }

    private static Path temporaryBeside(Path file) {
        return temporaryBeside(file, new Random().nextLong());
    }

    private static Path temporaryBeside(Path file, long number) {
        return file.resolveSibling(".niftrace-" + Long.toHexString(number) + ".part");
    }
}
