package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_NO_ERROR;
import static org.lwjgl.opengl.GL33C.GL_OUT_OF_MEMORY;
import static org.lwjgl.opengl.GL33C.GL_RENDERER;
import static org.lwjgl.opengl.GL33C.GL_VERSION;
import static org.lwjgl.opengl.GL33C.glGetError;
import static org.lwjgl.opengl.GL33C.glGetString;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.lwjgl.opengl.GL;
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

    private final Resources resources = new Resources();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
        Thread owner = new Thread(work, "niftrace-opengl");
        owner.setDaemon(true);
        return owner;
    });

    private GlContext() {}

    /**
     * Opens one through EGL, or else in a hidden window.
     *
     * @throws BadInputException if neither works
     */
    public static GlContext open() {
        NativeLibraries.prepare();
        return Resources.handOver(onFailure -> {
            GlContext context = onFailure.own(new GlContext(), GlContext::close);
            return context.onThread(context::connect);
        });
    }

    /** The driver's name for the device, and its version. */
    public String description() {
        return call(() -> glGetString(GL_RENDERER) + ", OpenGL " + glGetString(GL_VERSION));
    }

    /**
     * Runs work with the context current, and waits for it.
     *
     * @throws DeviceException if any of its OpenGL calls failed
     */
    public <T> T call(Supplier<T> work) {
        return onThread(() -> {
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
        if (!thread.isShutdown()) {
            CompletableFuture<Void> closing = CompletableFuture.runAsync(resources::close, thread);
            thread.shutdown();
            closing.join();
        }
    }

    private GlContext connect() {
        List<String> reasons = new ArrayList<>();
        if (!tryToConnect("EGL", () -> EglContext.open(resources), reasons)
                && !tryToConnect("window", () -> HiddenWindow.open(resources), reasons)) {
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

    private <T> T onThread(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, thread).join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }
}
