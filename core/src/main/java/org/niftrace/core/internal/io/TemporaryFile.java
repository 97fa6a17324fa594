package org.niftrace.core.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * A hidden file beside an output, locked while in use and removed afterwards. The operating system frees the lock when
 * a process is killed, which tells an abandoned file from one that another process is writing.
 */
final class TemporaryFile implements Closeable {
    private static final String PREFIX = ".niftrace-";
    private static final String SUFFIX = ".part";
    private static final Pattern NAME =
            Pattern.compile(Pattern.quote(PREFIX) + "\\p{XDigit}{1,16}" + Pattern.quote(SUFFIX));

    /** Closing any channel of a file frees the whole process's lock on it, so only one thread may open it. */
    private static final Set<Path> OPEN_FILES = ConcurrentHashMap.newKeySet();

    final Path path;
    final FileChannel channel;

    /** False on a file system without locks. */
    private boolean locked;

    private TemporaryFile(Path path, FileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    /** Creates a temporary file with a random name in the folder of {@code file}. */
    static TemporaryFile beside(Path file, FileAttribute<?>... attributes) throws IOException {
        while (true) {
            Optional<TemporaryFile> created = create(file, new Random().nextLong(), attributes);
            if (created.isPresent()) {
                return created.get();
            }
        }
    }

    /** Empty if the number is in use, or if another process has just mistaken the new file for an abandoned one. */
    static Optional<TemporaryFile> create(Path beside, long number, FileAttribute<?>... attributes) throws IOException {
        Path path = folderOf(beside).resolve(PREFIX + Long.toHexString(number) + SUFFIX);
        if (!OPEN_FILES.add(path)) {
            return Optional.empty();
        }
        TemporaryFile created = null;
        try {
            created = new TemporaryFile(
                    path,
                    FileChannel.open(
                            path, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes));
        } catch (FileAlreadyExistsException taken) {
            return Optional.empty();
        } finally {
            if (created == null) {
                OPEN_FILES.remove(path);
            }
        }
        if (created.lock() && Files.exists(path)) {
            return Optional.of(created);
        }
        created.close();
        return Optional.empty();
    }

    /** Removes the unlocked temporary files in a file's folder. One that cannot be removed stays, harmlessly. */
    static void removeAbandoned(Path beside) {
        try (DirectoryStream<Path> found = Files.newDirectoryStream(
                folderOf(beside),
                entry -> NAME.matcher(String.valueOf(entry.getFileName())).matches())) {
            found.forEach(TemporaryFile::removeIfAbandoned);
        } catch (IOException | DirectoryIteratorException notListable) {
            // A folder may allow writing and not listing.
        }
    }

    boolean isLocked() {
        return locked;
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            Files.deleteIfExists(path);
        } finally {
            OPEN_FILES.remove(path);
        }
    }

    /** Returns false if another process holds the lock. */
    private boolean lock() {
        try {
            locked = channel.tryLock() != null;
            return locked;
        } catch (IOException | UnsupportedOperationException noLocks) {
            return true;
        }
    }

    private static void removeIfAbandoned(Path path) {
        if (!Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS) || !OPEN_FILES.add(path)) {
            return;
        }
        try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE)) {
            if (channel.tryLock() != null) {
                Files.delete(path);
            }
        } catch (IOException | UnsupportedOperationException notOurs) {
            // It is another user's, or is gone already.
        } finally {
            OPEN_FILES.remove(path);
        }
    }

    private static Path folderOf(Path file) throws IOException {
        return file.resolveSibling(".").toRealPath();
    }
}
