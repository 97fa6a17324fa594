package org.niftrace.core.internal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.niftrace.core.BadInputException;

/** Writes to a temporary file and renames it, so a failure never damages an earlier file. Permissions are kept. */
public final class OutputFiles {
    /** Produces a file's bytes. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rw-------");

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
                TemporaryFile.beside(target).close();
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

    /** Completes even if the thread is interrupted, and keeps that status. The content may then be written again. */
    public static void write(Path file, Content content) {
        requireWritable(file);
        try {
            Path target = resolveLinks(file);
            if (isDevice(target)) {
                try (OutputStream stream = Files.newOutputStream(target, StandardOpenOption.APPEND)) {
                    content.writeTo(stream);
                }
            } else {
                TemporaryFile.removeAbandoned(target);
                replaceUninterruptibly(target, content);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(file + ": cannot write: " + InputFiles.reason(failure), failure);
        }
    }

    /** Throws for a name that is too long or that the file system refuses: its look-up fails other than by absence. */
    private static void requireValidName(Path file) throws IOException {
        if (!Files.notExists(file)) {
            Files.getLastModifiedTime(file);
        }
    }

    private static void replaceUninterruptibly(Path target, Content content) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    replace(target, content);
                    return;
                } catch (ClosedByInterruptException closed) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static void replace(Path target, Content content) throws IOException {
        Optional<PosixFileAttributes> earlier = posixAttributesOf(target);
        // What replaces a private file must not be readable while it is written.
        FileAttribute<?>[] mode = earlier.stream()
                .map(attributes -> PosixFilePermissions.asFileAttribute(OWNER_ONLY))
                .toArray(FileAttribute<?>[]::new);
        try (TemporaryFile temporary = TemporaryFile.beside(target, mode)) {
            OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(temporary.channel));
            content.writeTo(stream);
            stream.flush();
            temporary.channel.force(false);
            Files.move(temporary.path, target, StandardCopyOption.ATOMIC_MOVE);
        }
        earlier.ifPresent(attributes -> restore(attributes, target));
    }

    private static Optional<PosixFileAttributes> posixAttributesOf(Path file) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        return view == null || !Files.exists(file) ? Optional.empty() : Optional.of(view.readAttributes());
    }

    /** Best effort, one attribute at a time: only root may change the owner, and some file systems have no modes. */
    private static void restore(PosixFileAttributes earlier, Path file) {
        Map<String, Object> attributes = new LinkedHashMap<>();
        attributes.put("posix:group", earlier.group());
        attributes.put("posix:permissions", earlier.permissions());
        attributes.put("posix:owner", earlier.owner());
        attributes.forEach((name, value) -> {
            try {
                Files.setAttribute(file, name, value);
            } catch (IOException notAllowed) {
                // The file is written, which matters more.
            }
        });
    }

    /** Whether the target, such as a pipe or {@code /dev/null}, must be written in place: a rename would replace it. */
    static boolean isDevice(Path file) {
        return Files.exists(file) && (!Files.isRegularFile(file) || isStandardStream(file));
    }

    static Path resolveLinks(Path file) throws IOException {
        return Files.isRegularFile(file) && !isStandardStream(file) ? file.toRealPath() : file;
    }

    private static boolean isStandardStream(Path file) {
        return file.toString().matches("/dev/(stdout|stderr|fd/\\d+)");
    }
}
