package org.niftrace.raster.internal.gl;

import static org.lwjgl.egl.EGL14.EGL_NONE;
import static org.lwjgl.egl.EGL14.EGL_NO_CONTEXT;
import static org.lwjgl.egl.EGL14.EGL_NO_DISPLAY;
import static org.lwjgl.egl.EGL14.EGL_NO_SURFACE;
import static org.lwjgl.egl.EGL14.EGL_OPENGL_API;
import static org.lwjgl.egl.EGL14.EGL_OPENGL_BIT;
import static org.lwjgl.egl.EGL14.EGL_PBUFFER_BIT;
import static org.lwjgl.egl.EGL14.EGL_RENDERABLE_TYPE;
import static org.lwjgl.egl.EGL14.EGL_SURFACE_TYPE;
import static org.lwjgl.egl.EGL14.eglBindAPI;
import static org.lwjgl.egl.EGL14.eglChooseConfig;
import static org.lwjgl.egl.EGL14.eglCreateContext;
import static org.lwjgl.egl.EGL14.eglDestroyContext;
import static org.lwjgl.egl.EGL14.eglGetProcAddress;
import static org.lwjgl.egl.EGL14.eglInitialize;
import static org.lwjgl.egl.EGL14.eglMakeCurrent;
import static org.lwjgl.egl.EGL14.eglReleaseThread;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.OptionalInt;
import org.lwjgl.PointerBuffer;
import org.lwjgl.egl.EGL15;
import org.lwjgl.egl.EXTPlatformDevice;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;
import org.niftrace.core.internal.Resources;

/** A context without a window or a display, through EGL. */
final class EglContext {
    private static final int PLATFORM_SURFACELESS_MESA = 0x31DD;

    private EglContext() {}

    /**
     * Makes a new context current on this thread, on the first display that offers one. Displays are never terminated,
     * because the whole process shares them.
     */
    static void open(OptionalInt cudaOrdinal, Resources resources) {
        // LWJGL's own loading would print advice to standard error if it failed.
        APIUtil.apiCreateLibrary(Configuration.EGL_LIBRARY_NAME.get(
                        Platform.get() == Platform.WINDOWS ? "libEGL.dll" : "libEGL.so.1"))
                .free();
        for (long display : displays(cudaOrdinal)) {
            long context = createOn(display);
            if (context == EGL_NO_CONTEXT) {
                continue;
            }
            if (eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
                resources.onClose(() -> {
                    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
                    eglDestroyContext(display, context);
                    eglReleaseThread();
                });
                return;
            }
            eglDestroyContext(display, context);
        }
        throw new IllegalStateException("no driver offers version 3.3");
    }

    /** Device displays come first, since NVIDIA's driver needs them. */
    private static LongList displays(OptionalInt cudaOrdinal) {
        long getDisplay = eglGetProcAddress("eglGetPlatformDisplayEXT");
        LongList displays = new LongArrayList();
        if (getDisplay == MemoryUtil.NULL) {
            return displays;
        }
        // Called by address, since LWJGL's wrapper refuses a null native display.
        for (EglDevice device : EglDevice.bestFirst(EglDevice.all(), cudaOrdinal)) {
            displays.add(JNI.callPPP(
                    EXTPlatformDevice.EGL_PLATFORM_DEVICE_EXT, device.handle(), MemoryUtil.NULL, getDisplay));
        }
        displays.add(JNI.callPPP(PLATFORM_SURFACELESS_MESA, MemoryUtil.NULL, MemoryUtil.NULL, getDisplay));
        return displays;
    }

    private static long createOn(long display) {
        int[] wanted = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
        int[] version = {
            EGL15.EGL_CONTEXT_MAJOR_VERSION,
            GlContext.MAJOR_VERSION,
            EGL15.EGL_CONTEXT_MINOR_VERSION,
            GlContext.MINOR_VERSION,
            EGL15.EGL_CONTEXT_OPENGL_PROFILE_MASK,
            EGL15.EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
            EGL_NONE
        };
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer config = stack.mallocPointer(1);
            int[] found = new int[1];
            boolean usable = display != EGL_NO_DISPLAY
                    && eglInitialize(display, new int[1], new int[1])
                    && eglBindAPI(EGL_OPENGL_API)
                    && eglChooseConfig(display, wanted, config, found)
                    && found[0] > 0;
            return usable ? eglCreateContext(display, config.get(0), EGL_NO_CONTEXT, version) : EGL_NO_CONTEXT;
        }
    }
}
