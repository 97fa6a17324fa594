package org.niftrace.api;

import java.util.List;
import java.util.Objects;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.wavefront.internal.CpuBackend;

/** What niftrace can use on this machine. */
public final class Machine {
    private Machine() {}

    /** The version of niftrace itself. */
    public static String version() {
        return Objects.requireNonNullElse(Machine.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /** The back ends that can render here. */
    public static List<String> backends() {
        return List.of(CpuBackend.NAME);
    }

    /** The threads that are used by default. */
    public static int threads() {
        return Workers.availableThreads();
    }

    /** The width of the vectors in use; 0 if Java was started without the module {@code jdk.incubator.vector}. */
    public static int vectorBits() {
        return Simd.AVAILABLE ? Simd.LANES * Float.SIZE : 0;
    }
}
