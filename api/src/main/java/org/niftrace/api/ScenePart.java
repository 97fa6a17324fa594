package org.niftrace.api;

import org.niftrace.lsnif.PartReason;

/**
 * A subset of an object's triangles with one representation, neural or exact. An object that is split into parts is
 * still instanced and moved as one.
 *
 * @param object the name of the object
 * @param triangles how many it has; 0 for splats
 * @param bytes the memory of its model, or an estimate of its BVH's
 */
public record ScenePart(String object, long triangles, PartReason reason, long bytes) {
    /** {@link Geometry#NEURAL} if a model replaces the triangles. */
    public Geometry representation() {
        return reason.isNeural() ? Geometry.NEURAL : Geometry.EXACT;
    }
}
