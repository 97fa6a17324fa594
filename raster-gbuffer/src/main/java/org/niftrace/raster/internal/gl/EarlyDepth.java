package org.niftrace.raster.internal.gl;

import java.util.function.UnaryOperator;
import org.lwjgl.opengl.ARBClipControl;
import org.lwjgl.opengl.GL;
import org.lwjgl.opengl.GLCapabilities;

/** Lets the GPU reject hidden fragments before it shades them, although the shader writes their depths. */
final class EarlyDepth {
    private EarlyDepth() {}

    /** Sets the current context up for it if the driver has what it takes, and returns the edit that the shaders then need. */
    static UnaryOperator<String> enable() {
        GLCapabilities driver = GL.getCapabilities();
        if (!driver.GL_ARB_conservative_depth || !driver.GL_ARB_clip_control) {
            return UnaryOperator.identity();
        }
        // Mapping depths from -1 to 1 would round the tiny stored values away.
        ARBClipControl.glClipControl(ARBClipControl.GL_LOWER_LEFT, ARBClipControl.GL_ZERO_TO_ONE);
        return source -> source.replaceFirst("\\R", "\n#define EARLY_DEPTH\n");
    }
}
