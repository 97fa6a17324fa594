package org.niftrace.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jline.utils.Signals;

/**
 * While it is open, SIGINT (Ctrl-C) and SIGTERM are recorded instead of ending the process. A shutdown hook would not
 * do, because the image encoders cannot be loaded once the JVM is shutting down.
 */
final class Interruption implements AutoCloseable {
    /** By signal, the exit status that a shell would report. */
    private static final Map<String, Integer> STATUSES = Map.of("INT", 130, "TERM", 143);
    /** A second signal halts the process, unless it comes within this time: {@code timeout} sends two at once. */
    private static final long GRACE_NANOS = 2_000_000_000;

    private final List<Runnable> restorers = new ArrayList<>();
    private OptionalInt status = OptionalInt.empty();
    private long noticed;

    static Interruption watch() {
        Interruption interruption = new Interruption();
        STATUSES.forEach((signal, status) -> {
            Object previous = Signals.register(signal, () -> interruption.notice(status));
            interruption.restorers.add(() -> Signals.unregister(signal, previous));
        });
        return interruption;
    }

    /** The status to exit with, if a signal came. */
    synchronized OptionalInt status() {
        return status;
    }

    @Override
    public void close() {
        restorers.forEach(Runnable::run);
    }

    private synchronized void notice(int signalStatus) {
        if (status.isEmpty()) {
            status = OptionalInt.of(signalStatus);
            noticed = System.nanoTime();
        } else if (System.nanoTime() - noticed > GRACE_NANOS) {
            Runtime.getRuntime().halt(signalStatus);
        }
    }
}
