package org.niftrace.raster.internal.gl;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** One thread for a library whose calls must all come from the same. Callers wait, and get the work's exceptions. */
final class SerialThread {
    private final ExecutorService executor;

    SerialThread(String name) {
        executor = Executors.newSingleThreadExecutor(work -> {
            Thread owner = new Thread(work, name);
            owner.setDaemon(true);
            return owner;
        });
    }

    <T> T call(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, executor).join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }

    void run(Runnable work) {
        call(() -> {
            work.run();
            return this;
        });
    }

    /** A second call does nothing. */
    void endWith(Runnable last) {
        if (!executor.isShutdown()) {
            try {
                run(last);
            } finally {
                executor.shutdown();
            }
        }
    }
}
