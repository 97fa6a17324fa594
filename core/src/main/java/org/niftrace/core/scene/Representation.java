package org.niftrace.core.scene;

/** How an object is represented for traced rays. */
public enum Representation {
    /**
     * Neural models wherever they are worthwhile and pass the accuracy check, if the object is splats or reaches the
     * renderer's triangle threshold. Otherwise a BVH.
     */
    AUTOMATIC,
    /** Neural models for the fine triangles even if they fail the check, except for emitters and thin-walled glass. */
    NEURAL,
    /** The triangles or splats themselves, through a BVH. */
    EXACT
}
