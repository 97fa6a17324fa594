package org.niftrace.cuda.internal;

/**
 * How many samples to trace at once on a GPU that drives a display, where the system ends a kernel after two seconds. The
 * speed is unknown at first, so it starts small and follows the time that tiles take.
 */
final class WatchdogBudget {
    static final int FIRST_SAMPLES = 1 << 14;
    static final int MIN_SAMPLES = 1 << 12;
    static final int MAX_SAMPLES = 1 << 20;

    /** For all of a tile's dozens of launches, which leaves room for a next tile that is much harder. */
    private static final long TILE_NANOS = 250_000_000;

    private int samples = FIRST_SAMPLES;

    int samples() {
        return samples;
    }

    /** A tile that was much smaller than the budget tells nothing about a larger one. */
    void record(int traced, long nanos) {
        if (nanos > TILE_NANOS) {
            samples = (int) Math.max(MIN_SAMPLES, Math.min(samples, traced * TILE_NANOS / nanos));
        } else if (2 * nanos < TILE_NANOS && 2 * traced > samples) {
            samples = Math.min(2 * samples, MAX_SAMPLES);
        }
    }
}
