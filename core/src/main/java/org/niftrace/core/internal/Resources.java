package org.niftrace.core.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Function;

/** Things that are released together, the newest first. A release that fails does not keep the others from running. */
public final class Resources implements AutoCloseable {
    private final Deque<Runnable> releases = new ArrayDeque<>();

    /** Builds an object that takes ownership of new resources. If the builder throws, they are released. */
    public static <T> T handOver(Function<Resources, T> builder) {
        Resources resources = new Resources();
        try {
            return builder.apply(resources);
        } catch (RuntimeException | Error failure) {
            resources.closeAfter(failure);
            throw failure;
        }
    }

    public void onClose(Runnable release) {
        releases.push(release);
    }

    /** Returns the resource, which will be released in the given way. */
    public <T> T own(T resource, Consumer<T> release) {
        onClose(() -> release.accept(resource));
        return resource;
    }

    /** Throws the first failure, if there was one. A second call does nothing. */
    @Override
    public void close() {
        try {
            while (!releases.isEmpty()) {
                releases.pop().run();
            }
        } catch (RuntimeException failure) {
            closeAfter(failure);
            throw failure;
        }
    }

    private void closeAfter(Throwable failure) {
        while (!releases.isEmpty()) {
            try {
                releases.pop().run();
            } catch (RuntimeException another) {
                failure.addSuppressed(another);
            }
        }
    }
}
