package org.niftrace.cli.internal;

import java.util.Locale;
import java.util.Optional;

/** Progress for a log: a task's name once, and from time to time its percentage done and the time left. */
final class ProgressLog {
    private static final double FIRST_LINE_SECONDS = 5;
    private static final double MAX_INTERVAL_SECONDS = 60;

    /** Early on, less than this tells nothing of the time left, since a task starts with its set-up. */
    private static final double MIN_FRACTION = 0.01;

    private final String task;
    private final double start;
    private double due = FIRST_LINE_SECONDS;

    /** Times are seconds on any one clock. */
    ProgressLog(String task, double start) {
        this.task = task;
        this.start = start;
    }

    /** The line to print now, if one is due. The longer a task runs, the rarer they get. */
    Optional<String> lineAt(double now, long done, long total) {
        double elapsed = now - start;
        if (elapsed < due || done <= 0 || done >= total) {
            return Optional.empty();
        }
        due = elapsed + Math.min(elapsed, MAX_INTERVAL_SECONDS);
        double fraction = (double) done / total;
        String line = String.format(Locale.ROOT, "%s: %.1f %% done", task, 100 * fraction);
        boolean hasPace = fraction >= MIN_FRACTION || elapsed >= MAX_INTERVAL_SECONDS;
        return Optional.of(hasPace ? line + ", about " + describe(elapsed / fraction - elapsed) + " left" : line);
    }

    private static String describe(double seconds) {
        long minutes = Math.round(seconds / 60);
        if (seconds < 90) {
            return (long) Math.ceil(seconds) + " s";
        }
        return minutes < 60 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
    }
}
