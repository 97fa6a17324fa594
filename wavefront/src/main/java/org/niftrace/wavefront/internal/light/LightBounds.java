package org.niftrace.wavefront.internal.light;

import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Bounds;

/**
 * Where some lights are, where they shine to, and how much: a node of a {@link LightTree} (Conty Estevez and Kulla 2018,
 * "Importance Sampling of Many Lights with Adaptive Tree Splitting").
 *
 * @param intensity the most irradiance that they give at a distance of 1
 * @param spread the angle around the axis within which their normals or axes lie
 * @param falloff the angle from such a normal beyond which a light is dark
 * @param twoSided whether they shine against their normals too
 */
record LightBounds(Bounds box, double intensity, Vector3dc axis, double spread, double falloff, boolean twoSided) {
    LightBounds union(LightBounds other) {
        boolean bothSides = twoSided || other.twoSided;
        Vector3d otherAxis = new Vector3d(other.axis).mul(bothSides && axis.dot(other.axis) < 0 ? -1 : 1);
        double between = StrictMath.acos(Math.min(1, Math.max(-1, axis.dot(otherAxis))));
        // Angles in the plane of the two axes, counted from this one.
        double from = Math.min(-spread, between - other.spread);
        double to = Math.max(spread, between + other.spread);
        Vector3d sideways = otherAxis.fma(-axis.dot(otherAxis), axis);
        boolean hasPlane = sideways.length() > 1e-9;
        double middle = (from + to) / 2;
        Vector3dc joined =
                hasPlane ? sideways.normalize(StrictMath.sin(middle)).fma(StrictMath.cos(middle), axis) : axis;
        return new LightBounds(
                box.union(other.box),
                intensity + other.intensity,
                joined,
                Math.min(Math.PI, hasPlane ? (to - from) / 2 : to),
                Math.max(falloff, other.falloff),
                bothSides);
    }
}
