package org.niftrace.core.internal;

import java.util.concurrent.CancellationException;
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
}
