package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_NO_ERROR;
import static org.lwjgl.opengl.GL33C.GL_OUT_OF_MEMORY;
import static org.lwjgl.opengl.GL33C.GL_RENDERER;
import static org.lwjgl.opengl.GL33C.GL_VERSION;
import static org.lwjgl.opengl.GL33C.glGetError;
import static org.lwjgl.opengl.GL33C.glGetString;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.lwjgl.opengl.GL;
import org.lwjgl.system.Platform;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.io.NativeLibraries;

/**
 * An OpenGL context with a thread of its own, so that any thread may use it and the program's own contexts stay
 * current. Closing it deletes everything that was made in it.
 */
public final class GlContext implements AutoCloseable {
    static final int MAJOR_VERSION = 3;
    static final int MINOR_VERSION = 3;

    private static final Pattern SOFTWARE =
            Pattern.compile("llvmpipe|softpipe|swrast|SwiftShader|GDI Generic|Basic Render|Software Ras");

    private final Resources resources = new Resources();
    private final SerialThread thread = new SerialThread("niftrace-opengl");

    private GlContext() {}

    /**
     * Opens one through EGL, or else in a hidden window.
     *
     * @throws BadInputException if neither works
     */
    public static GlContext open() {
        return open(OptionalInt.empty());
    }

    /** As {@link #open()}, on the CUDA device of this ordinal if EGL offers it. */
    public static GlContext open(OptionalInt cudaOrdinal) {
        NativeLibraries.prepare();
        return Resources.handOver(onFailure -> {
            GlContext context = onFailure.own(new GlContext(), GlContext::close);
            return context.thread.call(() -> context.connect(cudaOrdinal));
        });
    }

    /** The driver's name for the device, and its version. */
    public String description() {
        return call(() -> glGetString(GL_RENDERER) + ", OpenGL " + glGetString(GL_VERSION));
    }

    /** Whether the CPU does the drawing. */
    public boolean isSoftware() {
        return call(GlContext::isCurrentSoftware);
    }

    /**
     * Runs work with the context current, and waits for it.
     *
     * @throws DeviceException if any of its OpenGL calls failed
     */
    public <T> T call(Supplier<T> work) {
        return thread.call(() -> {
            T result = work.get();
            int error = glGetError();
            if (error != GL_NO_ERROR) {
                throw new DeviceException(
                        error == GL_OUT_OF_MEMORY ? "OpenGL ran out of memory" : "OpenGL failed with error " + error);
            }
            return result;
        });
    }

    /** As {@link #call}, for work without a result. */
    public void run(Runnable work) {
        call(() -> {
            work.run();
            return this;
        });
    }

    @Override
    public void close() {
        thread.endWith(resources::close);
    }

    private static boolean isCurrentSoftware() {
        return SOFTWARE.matcher(String.valueOf(glGetString(GL_RENDERER))).find();
    }

    private GlContext connect(OptionalInt cudaOrdinal) {
        List<String> reasons = new ArrayList<>();
        BooleanSupplier egl = () -> tryToConnect("EGL", () -> EglContext.open(cudaOrdinal, resources), reasons);
        BooleanSupplier window =
                () -> tryToConnect("window", () -> HiddenWindow.open(Platform.get(), resources), reasons);
        boolean connected = egl.getAsBoolean();
        if (connected && isCurrentSoftware() && System.getenv("DISPLAY") != null) {
            // A driver may be installed for windows alone.
            resources.close();
            connected = window.getAsBoolean() || egl.getAsBoolean();
        } else if (!connected) {
            connected = window.getAsBoolean();
        }
        if (!connected) {
            throw new BadInputException("OpenGL is not usable here (" + String.join("; ", reasons) + ")");
        }
        return this;
    }

    private boolean tryToConnect(String way, Runnable opener, List<String> reasons) {
        try {
            opener.run();
            GL.createCapabilities();
            resources.onClose(() -> GL.setCapabilities(null));
            return true;
        } catch (IllegalStateException refused) {
            reasons.add(way + ": " + refused.getMessage());
        } catch (LinkageError missing) {
            reasons.add(way + ": a library is missing");
        }
        resources.close();
        return false;
    }
}
