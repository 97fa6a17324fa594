package org.niftrace.api;

import java.util.Locale;

/** What the rays after the camera's meet in the place of heavy objects. */
public enum Geometry {
    /** Trained models. Those objects get no BVH. */
    NEURAL,
    /** Their triangles, through BVHs. Nothing else changes, not even the noise, so this is the reference. */
    EXACT;

    /** The name on the command line and in reports. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
