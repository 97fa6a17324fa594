package org.niftrace.core;

import java.nio.file.Path;
import java.util.concurrent.CancellationException;

/**
 * Receives the progress of a long call, and can cancel it. The library prints nothing, so warnings arrive here too.
 *
 * <p>All methods are called on the thread that made the long call.
 */
public interface ProgressListener {
    /** Ignores everything and never cancels. */
    ProgressListener NONE = new ProgressListener() {};

    /** Says that {@code done} of the {@code total} units of a task are finished. A task ends when they are equal. */
    default void progress(String task, long done, long total) {}

    /** Reports something that was skipped, repaired or replaced; the call continues. */
    default void warning(String message) {}

    /** Reports a choice that was made for the user where nothing is wrong, such as what a camera frames. */
    default void note(String message) {}

    /** Reports a file that the scene refers to, such as a texture, before it is read. */
    default void reading(Path file) {}

    /**
     * Polled between units of work. On true, the call ends with a {@link CancellationException}, as it does when
     * its thread is interrupted.
     */
    default boolean isCancelled() {
        return false;
    }

    /** Polled while a picture is rendered. On true, the render soon ends, and returns the picture so far. */
    default boolean wantsPictureNow() {
        return false;
    }
}
