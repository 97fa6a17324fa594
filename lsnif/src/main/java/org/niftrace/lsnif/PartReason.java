package org.niftrace.lsnif;

/** Why a part of an object is neural or exact. Later releases may add reasons. */
public enum PartReason {
    /** A watertight surface model replaces it, and has passed the check. */
    SURFACE(true, "a surface whose model passed the check"),
    /** It is finer than any grid, as hair and leaves are, and its model lets the right fraction of light through. */
    POROUS(true, "fine detail whose model passed the check"),
    /** The user asked for one model for the whole object, by naming a file or by choosing the network's shape. */
    CHOSEN(true, "the model that was asked for"),
    /** The user asked for a model, and it has failed the check. */
    FORCED(true, "forced, though its model failed the check"),
    /** Splats get a model, unless they are {@link #MIRRORED}. */
    SPLATS(true, "splats"),
    /** Its triangles are so large that their BVH is smaller than a model of their area. */
    LARGE(false, "large triangles"),
    /** Its pieces are too small or too far apart for a model to save memory. */
    SCATTERED(false, "too few triangles together for a model to pay"),
    /** Its triangles fill the holes of a surface's model. */
    EDGES(false, "open rims, crossings and thin walls of a neural surface"),
    /** No model small enough to save memory could represent its shape. */
    THIN(false, "too thin or tangled for a model that pays"),
    /** Alpha cuts holes into it. */
    CUT_OUT(false, "cut out by alpha"),
    /** A model was trained, and its errors would have shown. */
    FAILED_CHECK(false, "its model failed the check"),
    /** It repeats other exact triangles, and shares their BVH. */
    REPEATED(false, "copies that share a BVH"),
    /** It is emissive or thin-walled glass, by its own material or by one that replaces it. */
    MATERIAL(false, "emissive, thin glass or an animated material"),
    /** It has no tag, and fewer triangles than the threshold. */
    UNDER_THRESHOLD(false, "under the threshold"),
    /** It is tagged {@code "neural": false}. */
    TAGGED(false, "tagged exact"),
    /** The whole render is exact. */
    EXACT_GEOMETRY(false, "exact geometry was asked for"),

    /** A deforming object whose model cannot follow the pose, or some of its triangles. */
    POSE(false, "its model cannot follow the pose"),
    /** Its models are still being trained in the background, or training was turned off. */
    UNTRAINED(false, "not trained yet"),
    /** Splats in a scene with a mirror or clear glass, which would show how coarse a model's colours are. */
    MIRRORED(false, "splats that a mirror or glass may show");

    private final boolean neural;
    private final String description;

    PartReason(boolean neural, String description) {
        this.neural = neural;
        this.description = description;
    }

    public boolean isNeural() {
        return neural;
    }

    /** A few words, for people to read. */
    public String description() {
        return description;
    }
}
