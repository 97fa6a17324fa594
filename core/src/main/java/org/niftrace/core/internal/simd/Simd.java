package org.niftrace.core.internal.simd;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.niftrace.core.ProgressListener;

/** Whether the Vector API is used. Only a JVM flag adds its module, and only HotSpot's C2 compiler makes it fast. */
public final class Simd {
    /** Why it is not used, in words that follow "because". */
    public static final Optional<String> OBSTACLE = VectorObstacles.find();

    public static final boolean AVAILABLE = OBSTACLE.isEmpty();

    /** The floats in the widest vector that any kernel uses. Rows and batches are padded to a multiple of it. */
    public static final int MAX_LANES = 16;

    /** The floats in this machine's vectors; 1 without SIMD. */
    public static final int LANES = AVAILABLE ? Species.FLOATS.length() : 1;

    /** The first element of a float or int array that starts a cache line, if objects are aligned to 64 bytes. */
    public static final int ALIGNED_START = 12;

    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private Simd() {}

    /** Says, once in a JVM's life, that the scalar kernels are in use. */
    public static void warnIfUnavailable(ProgressListener listener) {
        if (!AVAILABLE && listener != ProgressListener.NONE && !WARNED.getAndSet(true)) {
            listener.warning("running without SIMD, several times slower, because " + OBSTACLE.orElseThrow());
        }
    }
}
