package org.niftrace.raster.internal.gl;

import static org.lwjgl.glfw.GLFW.GLFW_CONTEXT_VERSION_MAJOR;
import static org.lwjgl.glfw.GLFW.GLFW_CONTEXT_VERSION_MINOR;
import static org.lwjgl.glfw.GLFW.GLFW_FALSE;
import static org.lwjgl.glfw.GLFW.GLFW_OPENGL_CORE_PROFILE;
import static org.lwjgl.glfw.GLFW.GLFW_OPENGL_PROFILE;
import static org.lwjgl.glfw.GLFW.GLFW_PLATFORM;
import static org.lwjgl.glfw.GLFW.GLFW_PLATFORM_X11;
import static org.lwjgl.glfw.GLFW.GLFW_VISIBLE;
import static org.lwjgl.glfw.GLFW.glfwCreateWindow;
import static org.lwjgl.glfw.GLFW.glfwDefaultWindowHints;
import static org.lwjgl.glfw.GLFW.glfwDestroyWindow;
import static org.lwjgl.glfw.GLFW.glfwInit;
import static org.lwjgl.glfw.GLFW.glfwInitHint;
import static org.lwjgl.glfw.GLFW.glfwMakeContextCurrent;
import static org.lwjgl.glfw.GLFW.glfwWindowHint;

import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;
import org.niftrace.core.internal.Resources;

/** The context of a window that is never shown, for systems without EGL. */
final class HiddenWindow {
    /** GLFW wants all calls about windows from one thread, and on Windows they end with the thread that made them. */
    private static final SerialThread GLFW_THREAD = new SerialThread("niftrace-glfw");

    private HiddenWindow() {}

    /** Makes a new context current on this thread. GLFW stays initialized, since the program may use it too. */
    static void open(Platform platform, Resources resources) {
        if (platform == Platform.MACOSX) {
            throw new IllegalStateException("macOS opens windows only on a program's first thread");
        }
        long window = GLFW_THREAD.call(HiddenWindow::create);
        resources.onClose(() -> {
            glfwMakeContextCurrent(MemoryUtil.NULL);
            GLFW_THREAD.run(() -> glfwDestroyWindow(window));
        });
        glfwMakeContextCurrent(window);
    }

    private static long create() {
        if (Platform.get() == Platform.LINUX && System.getenv("WAYLAND_DISPLAY") == null) {
            // GLFW would try Wayland first, whose library complains on standard error.
            glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
        }
        if (!glfwInit()) {
            throw new IllegalStateException("there is no display");
        }
        glfwDefaultWindowHints();
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, GlContext.MAJOR_VERSION);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, GlContext.MINOR_VERSION);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        long window = glfwCreateWindow(1, 1, "niftrace", MemoryUtil.NULL, MemoryUtil.NULL);
        glfwDefaultWindowHints();
        if (window == MemoryUtil.NULL) {
            throw new IllegalStateException("no driver offers version 3.3");
        }
        return window;
    }
}
