package org.niftrace.api;

import java.util.Locale;

/** How a rasterizer chooses what to draw. What it leaves out still casts shadows and shows in mirrors. */
public enum Culling {
    /** It draws all that is in view. */
    NONE,
    /** It leaves out what is hidden, and gives the same picture. */
    OCCLUSION,
    /**
     * It also leaves out what is not in the {@link VisibleSets} of the camera's cell, which may be wrong in a few
     * pixels.
     */
    BAKED,

    /** It also leaves out what a {@link PvsNetwork} holds to be hidden around the camera. That needs no baking. */
    NEURAL;

    /** The name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
