package org.niftrace.core.internal.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;

/**
 * A mutex between processes and threads. The operating system frees the lock however its holder ends. The lock file is
 * empty and is never removed, because a waiter may have it open.
 */
public final class ProcessLock implements AutoCloseable {
    private static final long POLL_MILLISECONDS = 50;

    /** Closing any channel of a file frees the whole process's lock on it, so only one thread may open it. */
    private static final Set<Path> OPEN_FILES = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private ProcessLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Waits for the lock, in a way that the listener can cancel. Any wait is reported as {@code waitingTask}. */
    public static ProcessLock acquire(Path file, String waitingTask, ProgressListener listener) throws IOException {
        Path real = file.resolveSibling(".").toRealPath().resolve(file.getFileName());
        ProcessLock lock = tryAcquire(real);
        if (lock != null) {
            return lock;
        }
        Progress waiting = new Progress(listener, waitingTask, 1);
        while ((lock = tryAcquire(real)) == null) {
            pause();
            Progress.checkCancelled(listener);
        }
        try {
            waiting.advance(1);
            return lock;
        } catch (RuntimeException cancelled) {
            lock.close();
            throw cancelled;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(file + ": cannot unlock: " + InputFiles.reason(failure), failure);
        } finally {
            OPEN_FILES.remove(file);
        }
    }

    private static @Nullable ProcessLock tryAcquire(Path file) throws IOException {
        if (!OPEN_FILES.add(file)) {
            return null;
        }
        ProcessLock lock;
        try {
            lock = new ProcessLock(file, FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        } catch (IOException failure) {
            OPEN_FILES.remove(file);
            throw failure;
        }
        boolean held = false;
        try {
            held = lock.channel.tryLock() != null;
            return held ? lock : null;
        } finally {
            if (!held) {
                lock.close();
            }
        }
    }

    private static void pause() {
        try {
            Thread.sleep(POLL_MILLISECONDS);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }
}
