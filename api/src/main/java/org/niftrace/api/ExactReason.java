package org.niftrace.api;

/** Why a converted object has no model. */
public enum ExactReason {
    /** It is tagged {@code "neural": false}. */
    TAGGED,
    /** It has no tag, and fewer triangles than the threshold. */
    UNDER_THRESHOLD,
    /** It glows, wherever it is not thin-walled glass. */
    GLOWS,
    /** All of it is thin-walled glass. */
    GLASS,
    /** Each of its instances replaces its materials with one that glows or is thin-walled glass. */
    REPLACED,
    /** The planner found no part of it whose model would pay and pass the check; see {@link Conversion#plan}. */
    NO_MODEL_FITS
}
