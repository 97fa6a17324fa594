package org.niftrace.api;

import java.util.Objects;
import java.util.function.Supplier;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.wavefront.internal.Gpu;

/** What niftrace can use on this machine. */
public final class Machine {
    private Machine() {}

    /** The version of niftrace itself. */
    public static String version() {
        return Objects.requireNonNullElse(Machine.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /**
     * The result of probing for a device or an API.
     *
     * @param description what it is, or why it cannot be used, for people to read
     */
    public record Finding(boolean usable, String description) {}

    /** Looks for a GPU, and runs on it the check that {@link Backend#AUTO} runs. */
    public static Finding cuda() {
        return cuda(ProgressListener.NONE);
    }

    static Finding cuda(ProgressListener listener) {
        return find(() -> {
            try (Gpu gpu = Hardware.driver().open(listener);
                    Workers workers = new Workers(1)) {
                gpu.check(workers);
                return gpu.description();
            }
        });
    }

    /** Looks for the OpenGL that {@link Primary#GL} needs. */
    public static Finding openGl() {
        return find(() -> {
            try (GlContext context = GlContext.open()) {
                return context.description();
            }
        });
    }

    /** The default number of threads. */
    public static int threads() {
        return Workers.availableThreads();
    }

    /** The width of the SIMD vectors in use; 0 if Java was started without the module {@code jdk.incubator.vector}. */
    public static int vectorBits() {
        return Simd.AVAILABLE ? Simd.LANES * Float.SIZE : 0;
    }

    static Finding find(Supplier<String> search) {
        try {
            return new Finding(true, search.get());
        } catch (BadInputException | DeviceException unusable) {
            return new Finding(false, String.valueOf(unusable.getMessage()));
        }
    }
}
