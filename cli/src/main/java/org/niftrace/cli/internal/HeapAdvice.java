package org.niftrace.cli.internal;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Collection;

/**
 * Suggests a heap size after an OutOfMemoryError. A limit costs nothing until it is used, so the estimates are
 * generous.
 */
final class HeapAdvice {
    private static final long BASE_BYTES = 1L << 30;

    /** Reading, planning and building a mesh from the densest file, a binary PLY, takes under half of this. */
    private static final int PER_INPUT_BYTE = 32;

    /** Tone mapping holds one more copy, and a collector needs room to move things. */
    private static final double PER_PICTURE_BYTE = 1.5;

    /** The factor by which the heap should grow anyway, for memory that the estimates miss. */
    private static final int MIN_GROWTH = 4;

    private HeapAdvice() {}

    static String of(long pictureBytes, Collection<Path> inputs) {
        long heap = Runtime.getRuntime().maxMemory();
        long machine =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
        long inputBytes =
                inputs.stream().mapToLong(file -> file.toFile().length()).sum();
        long estimate = BASE_BYTES + PER_INPUT_BYTE * inputBytes + (long) (PER_PICTURE_BYTE * pictureBytes);
        long enough = Math.max(estimate, Math.max(Math.min(MIN_GROWTH * heap, machine), heap + heap / 4));
        return "out of memory with a heap of " + (heap >> 20) + " MB; raise the limit, as in JAVA_OPTS=-Xmx"
                + (enough >> 20) + "m"
                + (enough > machine ? ", though this machine has only " + (machine >> 20) + " MB" : "");
    }
}
