package org.niftrace.api;

import java.util.Locale;

/** How a rasterizer chooses what to draw. What it leaves out still casts shadows and shows in mirrors. */
public enum Culling {
    /** Frustum culling only. */
    NONE,
    /** Occlusion culling, which does not change the picture. */
    OCCLUSION,
    /** Occlusion culling, plus the baked {@link VisibleSets} of the camera's cell. A few pixels may be wrong. */
    BAKED,

    /** Occlusion culling, plus a visible set that a {@link PvsNetwork} predicts at run time, without baking. */
    NEURAL;

    /** The name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
