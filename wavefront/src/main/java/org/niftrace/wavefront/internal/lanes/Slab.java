package org.niftrace.wavefront.internal.lanes;

import org.joml.Vector3f;

/** The space between two parallel planes: the points whose dot product with (x, y, z) is within 1 of the offset. */
public record Slab(float x, float y, float z, float offset) {
    /** Given a point in its middle, and the shortest way from there to a plane. */
    public static Slab of(Vector3f center, Vector3f toPlane) {
        Vector3f normal = new Vector3f(toPlane).div(toPlane.lengthSquared());
        return new Slab(normal.x, normal.y, normal.z, normal.dot(center));
    }

    /** Narrows an interval of distances along each ray to where the ray is in the slab. */
    public void clip(Lanes3 origin, Lanes3 direction, Lanes from, Lanes to, Lanes entry, Lanes exit) {
        LaneKernels.BEST.clip(this, origin, direction, from, to, entry, exit);
    }
}
