package org.niftrace.api;

import java.util.Locale;

/** What finds the camera's hits. Both rasterizers give the same picture, up to rounding. */
public enum Primary {
    /** {@link #GL} with the CUDA back end, where OpenGL works, and otherwise {@link #JAVA}. */
    AUTO,
    JAVA,
    /** OpenGL 3.3 or later. It needs no display. */
    GL;

    /** The name on the command line and in reports. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
