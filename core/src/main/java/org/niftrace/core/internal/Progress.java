package org.niftrace.core.internal;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.niftrace.core.ProgressListener;

/** Reports one task's progress to a listener, and checks for cancellation at each report. */
public final class Progress {
    private final ProgressListener listener;
    private final String task;
    private final long total;
    private long done;

    public Progress(ProgressListener listener, String task, long total) {
        this.listener = listener;
        this.task = task;
        this.total = total;
        advance(0);
    }

    public void advance(long units) {
        checkCancelled(listener);
        done += units;
        listener.progress(task, done, total);
    }

    public static void checkCancelled(ProgressListener listener) {
        if (listener.isCancelled() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("cancelled");
        }
    }

    /** Reports the task as complete, even if some of its units were skipped. */
    public void finish() {
        if (done < total) {
            advance(total - done);
        }
    }

    /** A listener for work that shows no progress and never stops early, but whose messages count and which can be cancelled. */
    public static ProgressListener hidden(ProgressListener listener) {
        return new Forwarder(listener, ProgressListener.NONE, listener::warning);
    }

    /** A listener that sends warnings to {@code warnings}, and leaves progress, notes and cancellation to {@code listener}. */
    public static ProgressListener withWarningsTo(Consumer<String> warnings, ProgressListener listener) {
        return new Forwarder(listener, listener, warnings);
    }

    /** Leaves notes and cancellation to {@code listener}. It passes on neither the files read nor the wish for a picture. */
    private record Forwarder(ProgressListener listener, ProgressListener progressListener, Consumer<String> warnings)
            implements ProgressListener {
        @Override
        public void progress(String task, long done, long total) {
            progressListener.progress(task, done, total);
        }

        @Override
        public void warning(String message) {
            warnings.accept(message);
        }

        @Override
        public void note(String message) {
            listener.note(message);
        }

        @Override
        public boolean isCancelled() {
            return listener.isCancelled();
        }
    }
}
