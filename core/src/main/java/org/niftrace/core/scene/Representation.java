package org.niftrace.core.scene;

/** What traced rays meet in an object's place. */
public enum Representation {
    /**
     * Models wherever they pay and pass the check, if the object has at least the renderer's threshold of triangles or is
     * splats. Otherwise a BVH.
     */
    AUTOMATIC,
    /** Models for its fine triangles even if they fail the check, except for those that glow or are thin-walled glass. */
    NEURAL,
    /** The triangles or splats themselves, through a BVH. */
    EXACT
}
