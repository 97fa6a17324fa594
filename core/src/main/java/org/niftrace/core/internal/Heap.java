package org.niftrace.core.internal;

/** Finds out before the work whether the heap can hold it. */
public final class Heap {
    private Heap() {}

    /** Throws an {@link OutOfMemoryError} that names the need if so many more bytes cannot fit. */
    public static void require(long bytes, String purpose) {
        long limit = Runtime.getRuntime().maxMemory();
        if (used() + bytes > limit) {
            // Until then, garbage counts as used.
            System.gc();
            if (used() + bytes > limit) {
                throw new OutOfMemoryError(purpose + " needs " + (bytes >> 20) + " MB, and the heap has "
                        + ((limit - used()) >> 20) + " MB left");
            }
        }
    }

    private static long used() {
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
