package org.niftrace.api;

/** Why a converted object has no model. */
public enum ExactReason {
    /** It is tagged {@code "neural": false}. */
    TAGGED,
    /** It has no tag, and fewer triangles than the threshold. */
    UNDER_THRESHOLD,
    /** Each of its triangles is emissive or thin-walled glass, and some are emissive. */
    GLOWS,
    /** All of it is thin-walled glass. */
    GLASS,
    /** Each of its instances replaces its materials with one that is emissive or thin-walled glass. */
    REPLACED,
    /** No part of it has a model that saves enough and passes the error check; see {@link Conversion#plan}. */
    NO_MODEL_FITS
}
