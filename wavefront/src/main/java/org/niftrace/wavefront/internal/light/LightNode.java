package org.niftrace.wavefront.internal.light;

import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/**
 * A node of a {@link LightTree}: its {@link LightBounds}, ready to be weighed. Lengths are in the tree's own unit.
 *
 * @param share of all the tree's intensity
 * @param child the first of its two children, or the complement of a leaf's number
 */
public record LightNode(
        Vector3f center,
        float radius,
        float share,
        Vector3f axis,
        float cosSpread,
        float sinSpread,
        float cosFalloff,
        boolean twoSided,
        int parent,
        int child) {
    /** Keeps a receiver that touches a point light from dividing by 0. */
    private static final float MIN_SQUARE = 1e-24f;

    /** Covers the rounding of the angles' cosines. */
    private static final float ANGLE_SLACK = 1e-5f;

    static LightNode of(LightBounds bounds, double scale, double total, int parent, int child) {
        return new LightNode(
                new Vector3f(new Vector3d(bounds.box().center()).mul(scale)),
                (float) (bounds.box().diagonal() / 2 * scale),
                (float) (bounds.intensity() / total),
                new Vector3f(bounds.axis()),
                (float) StrictMath.cos(bounds.spread()),
                (float) StrictMath.sin(bounds.spread()),
                (float) StrictMath.cos(bounds.falloff()) - ANGLE_SLACK,
                bounds.twoSided(),
                parent,
                child);
    }

    /** Roughly the most irradiance that its lights give to a point. A normal of zero faces every way. */
    float importance(Vector3f point, Vector3f normal) {
        float x = point.x - center.x;
        float y = point.y - center.y;
        float z = point.z - center.z;
        float square = x * x + y * y + z * z;
        float radiusSquare = Math.max(radius * radius, MIN_SQUARE);
        if (square <= radiusSquare) {
            return share / radiusSquare;
        }
        float inverse = 1 / Scalars.sqrt(square);
        float sinSize = radius * inverse;
        float cosSize = complement(sinSize);
        float cosAxis = axis.dot(x, y, z) * inverse;
        float cosEmitted =
                reduced(reduced(twoSided ? Math.abs(cosAxis) : cosAxis, cosSpread, sinSpread), cosSize, sinSize);
        float cosReceived = normal.lengthSquared() == 0 ? 1 : reduced(-normal.dot(x, y, z) * inverse, cosSize, sinSize);
        return cosEmitted > cosFalloff && cosReceived > 0
                ? share * Math.max(cosEmitted, ANGLE_SLACK) * cosReceived / square
                : 0;
    }

    /** Whether the line of a ray with a unit direction passes through its sphere. */
    boolean isCrossedBy(Vector3f origin, Vector3f direction) {
        float x = center.x - origin.x;
        float y = center.y - origin.y;
        float z = center.z - origin.z;
        float along = direction.dot(x, y, z);
        return along > -radius
                && Scalars.length(x - along * direction.x, y - along * direction.y, z - along * direction.z) <= radius;
    }

    /** The cosine of one angle less another, or 1 if the other is larger. */
    private static float reduced(float cosine, float otherCosine, float otherSine) {
        return cosine >= otherCosine ? 1 : cosine * otherCosine + complement(cosine) * otherSine;
    }

    private static float complement(float sineOrCosine) {
        return Scalars.sqrt(Math.abs(1 - sineOrCosine * sineOrCosine));
    }
}
