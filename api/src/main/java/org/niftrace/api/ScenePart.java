package org.niftrace.api;

import org.niftrace.lsnif.PartReason;

/**
 * Some of an object's triangles, and what traced rays meet in their place. To the user a split object is still one.
 *
 * @param object the name of the object
 * @param triangles how many it has; 0 for splats
 * @param bytes the memory of its model, or about that of its share of a BVH
 */
public record ScenePart(String object, long triangles, PartReason reason, long bytes) {
    /** {@link Geometry#NEURAL} if a model stands for it. */
    public Geometry representation() {
        return reason.isNeural() ? Geometry.NEURAL : Geometry.EXACT;
    }
}
