package org.niftrace.core.scene;

/** What traced rays meet in an object's place. */
public enum Representation {
    /** A model if the object has at least the renderer's threshold of triangles or is splats, and otherwise a BVH. */
    AUTOMATIC,
    /** A trained model, except for the parts that glow or are thin-walled glass. */
    NEURAL,
    /** The triangles or splats themselves, through a BVH. */
    EXACT
}
