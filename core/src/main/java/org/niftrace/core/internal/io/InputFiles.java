package org.niftrace.core.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.ZipFile;
import org.niftrace.core.BadInputException;

/** Opens the files that users name. Every reader goes through here, so that {@link ReadGuard} sees each file. */
public final class InputFiles {
    private static final long MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 8;

    private InputFiles() {}

    /** The part of the name after its last dot, in lower case; empty if there is none. */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    /** Returns the size in bytes of a file that exists and is not empty. */
    public static long requireContent(Path file) {
        ReadGuard.admit(file);
        if (Files.isDirectory(file)) {
            throw new BadInputException(file, "this is a folder, not a file");
        }
        try {
            long size = Files.size(file);
            if (size == 0) {
                throw new BadInputException(file, "the file is empty");
            }
            return size;
        } catch (IOException failure) {
            throw unreadable(file, failure);
        }
    }

    /** What Linux says of the machine in a file below {@code /sys}. That is no input, so no {@code ReadScope} applies. */
    public static Optional<String> systemAttribute(Path file) {
        try {
            return file.normalize().startsWith("/sys")
                    ? Optional.of(Files.readString(file).strip())
                    : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    public static InputStream open(Path file) throws IOException {
        ReadGuard.admit(file);
        return Files.newInputStream(file);
    }

    public static FileChannel openChannel(Path file) throws IOException {
        ReadGuard.admit(file);
        return FileChannel.open(file);
    }

    static RandomAccessFile openRandomly(Path file) throws IOException {
        ReadGuard.admit(file);
        return new RandomAccessFile(file.toFile(), "r");
    }

    public static ZipFile openZip(Path file) throws IOException {
        ReadGuard.admit(file);
        // Names that are not marked as UTF-8 may be in any code page, and this takes every byte.
        return new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    }

    /** Failures to read, like failures to write, are thrown as {@link IOException}s. */
    public static void copy(Path file, OutputStream target) throws IOException {
        try (InputStream stream = open(file)) {
            stream.transferTo(target);
        }
    }

    public static byte[] readAll(Path file) {
        requireOneArray(file);
        try {
            return Files.readAllBytes(file);
        } catch (IOException failure) {
            throw unreadable(file, failure);
        }
    }

    /** As {@link #readAll}, but the system reads each page of the file when it is used. */
    public static ByteBuffer map(Path file) {
        requireOneArray(file);
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
        } catch (IOException failure) {
            throw unreadable(file, failure);
        }
    }

    private static void requireOneArray(Path file) {
        if (requireContent(file) > MAX_ARRAY_LENGTH) {
            throw new BadInputException(file, "the file is over 2 GB, the limit for its format");
        }
    }

    public static BadInputException unreadable(Path file, IOException failure) {
        return new BadInputException(file + ": " + reason(failure), failure);
    }

    /** What went wrong, without the path that the JDK puts in its messages. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        return reason == null ? failure.getClass().getSimpleName() : reason;
    }
}
