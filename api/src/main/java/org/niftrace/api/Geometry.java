package org.niftrace.api;

import java.util.Locale;

/** How heavy objects are represented for secondary rays: bounces and shadow rays. */
public enum Geometry {
    /** Trained models. Those objects get no BVH. */
    NEURAL,
    /** Their triangles, in BVHs. Nothing else changes, not even the random numbers, so this is the reference. */
    EXACT;

    /** The name on the command line and in reports. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
