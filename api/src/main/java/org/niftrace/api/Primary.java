package org.niftrace.api;

import java.util.Locale;

/**
 * How primary visibility, the first hit of each camera ray, is found. The two rasterizers give the same picture, up to
 * rounding.
 */
public enum Primary {
    /**
     * {@link #TRACED} if an object has no triangles; else {@link #GL} with the CUDA back end, where OpenGL works, and
     * otherwise {@link #JAVA}.
     */
    AUTO,
    /** A software rasterizer on the CPU. */
    JAVA,
    /** OpenGL 3.3 or later. It needs no display. */
    GL,
    /**
     * Camera rays are traced against the models, like all other rays. Neural objects then need no triangles, but their
     * models' errors are directly visible.
     */
    TRACED;

    /** The name on the command line and in reports. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
