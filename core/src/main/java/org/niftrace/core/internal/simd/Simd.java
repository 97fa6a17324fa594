package org.niftrace.core.internal.simd;

import java.util.concurrent.atomic.AtomicBoolean;
import org.niftrace.core.ProgressListener;

/** Whether the Vector API can be used. Only a JVM flag adds its module; a library cannot. */
public final class Simd {
    public static final boolean AVAILABLE =
            ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

    /** The floats in the widest vector that any kernel uses. Rows and batches are padded to a multiple of it. */
    public static final int MAX_LANES = 16;

    /** The floats in this machine's vectors; 1 without the module. */
    public static final int LANES = AVAILABLE ? Species.FLOATS.length() : 1;

    /** The first element of a float or int array that starts a cache line, if objects are aligned to 64 bytes. */
    public static final int ALIGNED_START = 12;

    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private Simd() {}

    /** Says, once in a JVM's life, that the scalar kernels are in use. */
    public static void warnIfUnavailable(ProgressListener listener) {
        if (!AVAILABLE && listener != ProgressListener.NONE && !WARNED.getAndSet(true)) {
            listener.warning("running without SIMD, several times slower;"
                    + " start Java with --add-modules jdk.incubator.vector");
        }
    }
}
