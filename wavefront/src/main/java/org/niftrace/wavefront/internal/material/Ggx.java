package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;

/** The isotropic GGX microfacet distribution of width {@code alpha}, with Smith's height-correlated masking. */
final class Ggx {
    /** A mirror is a lobe this narrow, 0.06 degrees, so that nothing needs a special case for it. */
    static final float MIN_ALPHA = 1e-3f;

    private Ggx() {}

    static float alphaOf(float roughness) {
        return Math.max(roughness * roughness, MIN_ALPHA);
    }

    /** Written in the tangential components, which keep their precision in a narrow lobe. */
    static float distribution(Vector3f halfVector, float alpha) {
        float spread = (halfVector.x * halfVector.x + halfVector.y * halfVector.y) / alpha
                + halfVector.z * halfVector.z * alpha;
        return Scalars.INVERSE_PI / (spread * spread);
    }

    /** Smith's Λ: the hidden area of facets over the visible, from a direction with this cosine. */
    static float smithLambda(float cosine, float alpha) {
        float tangentSquared = (1 - cosine * cosine) / (cosine * cosine);
        return (Scalars.sqrt(1 + alpha * alpha * Math.abs(tangentSquared)) - 1) / 2;
    }

    /** Draws a facet in proportion to its visible area (Dupuy and Benyoub 2023, spherical caps). */
    static Vector3f sampleVndf(Vector3f outgoing, float alpha, float u, float v, Vector3f halfVector) {
        float inverseLength = 1 / Scalars.length(alpha * outgoing.x, alpha * outgoing.y, outgoing.z);
        float height = (1 - u) * (1 + outgoing.z * inverseLength) - outgoing.z * inverseLength;
        Directions.ring(Scalars.sqrt(Math.max(0, 1 - height * height)), height, v, halfVector);
        halfVector.add(
                alpha * outgoing.x * inverseLength, alpha * outgoing.y * inverseLength, outgoing.z * inverseLength);
        return halfVector.mul(alpha, alpha, 1).normalize();
    }

    static Vector3f reflect(Vector3f outgoing, Vector3f halfVector, Vector3f incoming) {
        return halfVector.mul(2 * outgoing.dot(halfVector), incoming).sub(outgoing);
    }
}
