package org.niftrace.api;

import java.util.Locale;

/** What finds the camera's hits. The two rasterizers give the same picture, up to rounding. */
public enum Primary {
    /**
     * {@link #TRACED} if an object has no triangles; else {@link #GL} with the CUDA back end, where OpenGL works, and
     * otherwise {@link #JAVA}.
     */
    AUTO,
    JAVA,
    /** OpenGL 3.3 or later. It needs no display. */
    GL,
    /**
     * Rays like any other, which meet the models. No triangle of a neural object is needed, and its model's errors
     * show.
     */
    TRACED;

    /** The name on the command line and in reports. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
