package org.niftrace.api;

/** What the rays after the camera's meet in the place of heavy objects. */
public enum Geometry {
    /** Trained models. Those objects get no BVH. */
    NEURAL,
    /** Their triangles, through BVHs. Nothing else changes, not even the noise, so this is the reference. */
    EXACT
}
