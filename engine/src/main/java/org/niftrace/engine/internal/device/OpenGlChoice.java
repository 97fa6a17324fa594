package org.niftrace.engine.internal.device;

import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.wavefront.internal.Gpu;

/** Opens OpenGL on the GPU that renders, checks it, and says so if it is not used, or not used well. */
public final class OpenGlChoice {
    /** Each check runs until it has passed once in this process. */
    private static final AtomicBoolean DRAWS_CORRECTLY = new AtomicBoolean();

    private static final AtomicBoolean SHARES_CORRECTLY = new AtomicBoolean();

    private final Hardware hardware;

    OpenGlChoice(Hardware hardware) {
        this.hardware = hardware;
    }

    /**
     * Returns a context that the resources own, or null if the Java rasterizer is the better choice.
     *
     * @throws BadInputException if it is required, and there is none
     * @throws DeviceException if it is required, and fails its check
     */
    public @Nullable GlContext open(boolean required, Resources resources, ProgressListener listener) {
        Gpu gpu = hardware.gpu();
        GlContext context;
        try {
            context = resources.own(
                    GlContext.open(gpu == null ? OptionalInt.empty() : OptionalInt.of(gpu.ordinal())),
                    GlContext::close);
        } catch (BadInputException unusable) {
            if (required) {
                throw new BadInputException(
                        unusable.getMessage() + "; install a driver, or use the java rasterizer", unusable);
            }
            hardware.tellOnce(listener::note, "rasterizing in Java, because " + unusable.getMessage());
            return null;
        }
        try {
            if (isSuitable(context, gpu, required, listener)) {
                return context;
            }
        } catch (DeviceException failure) {
            if (required) {
                throw failure;
            }
            hardware.tellOnce(listener::warning, "rasterizing in Java, because " + failure.getMessage());
        }
        context.close();
        return null;
    }

    private boolean isSuitable(GlContext context, @Nullable Gpu gpu, boolean required, ProgressListener listener) {
        if (!DRAWS_CORRECTLY.get()) {
            OpenGlCheck.run(context, hardware.workers());
            DRAWS_CORRECTLY.set(true);
        }
        if (gpu != null && (SHARES_CORRECTLY.get() || gpu.checkInterop(context, hardware.workers()))) {
            SHARES_CORRECTLY.set(true);
            return true;
        }
        String device = " (" + context.description() + ")";
        if (context.isSoftware()) {
            hardware.tellOnce(
                    listener::note,
                    (required ? "" : "rasterizing in Java, because ") + "OpenGL runs in software" + device);
            return required;
        }
        if (gpu != null) {
            hardware.tellOnce(
                    listener::note, "the G-buffer goes through the host, because CUDA cannot read OpenGL's" + device);
        }
        return true;
    }
}
