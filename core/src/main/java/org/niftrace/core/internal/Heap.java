package org.niftrace.core.internal;

/** Checks up front that the heap can hold a large allocation. */
public final class Heap {
    /** About what a render of a giant mesh takes for its models, its clusters and a film of 1280x720. */
    public static final long RENDER_BYTES = 200 << 20;

    private Heap() {}

    /** Throws an {@link OutOfMemoryError} that names the purpose and the size if {@code bytes} more cannot fit. */
    public static void require(long bytes, String purpose) {
        long limit = Runtime.getRuntime().maxMemory();
        if (used() + bytes > limit) {
            // Garbage counts as used until it is collected.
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
