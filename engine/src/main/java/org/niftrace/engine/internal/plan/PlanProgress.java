package org.niftrace.engine.internal.plan;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;

/** One progress bar for all of a scene's planning and training. It counts triangles, and starts with the first work. */
final class PlanProgress {
    private static final String TASK = "Training models";

    private final ProgressListener listener;
    private final long total;
    private @Nullable Progress progress;
    private long done;

    PlanProgress(ProgressListener listener, long triangles) {
        this.listener = listener;
        total = triangles;
    }

    long done() {
        return done;
    }

    /** Shows the bar if it is not there yet, and checks for cancellation. */
    void report() {
        if (progress == null) {
            progress = new Progress(listener, TASK, total);
            if (done > 0) {
                progress.advance(done);
            }
        }
        Progress.checkCancelled(listener);
    }

    /** Never goes back. */
    void advanceTo(long triangles) {
        long gain = Math.min(triangles, total) - done;
        if (gain > 0) {
            done += gain;
            Optional.ofNullable(progress).ifPresent(bar -> bar.advance(gain));
        }
    }

    /** A listener for one task, whose whole progress advances the bar by the given number of triangles. */
    ProgressListener forNext(long triangles) {
        long start = done;
        return new ProgressListener() {
            @Override
            public void progress(String task, long taskDone, long taskTotal) {
                advanceTo(start + triangles * taskDone / Math.max(taskTotal, 1));
            }

            @Override
            public void warning(String message) {
                listener.warning(message);
            }

            @Override
            public boolean isCancelled() {
                return listener.isCancelled();
            }
        };
    }
}
