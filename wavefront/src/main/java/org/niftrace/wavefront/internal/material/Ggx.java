package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Hashes;

/** The GGX microfacet distribution, with Smith's height-correlated masking. It is reused. */
final class Ggx {
    /** A mirror is a lobe this narrow, 0.06 degrees, so that nothing needs a special case for it. */
    static final float MIN_ALPHA = 1e-3f;

    private float alphaX = 1;
    private float alphaY = 1;

    /** Takes the roughness along X and along Y, whose squares are the widths. */
    Ggx set(float roughnessX, float roughnessY) {
        alphaX = Math.max(roughnessX * roughnessX, MIN_ALPHA);
        alphaY = Math.max(roughnessY * roughnessY, MIN_ALPHA);
        return this;
    }

    /** Written in the tangential components, which keep their precision in a narrow lobe. */
    float distribution(Vector3f halfVector) {
        float x = halfVector.x / alphaX;
        float y = halfVector.y / alphaY;
        float spread = x * x + y * y + halfVector.z * halfVector.z;
        return Scalars.INVERSE_PI / (alphaX * alphaY * spread * spread);
    }

    /** Smith's Λ: the hidden area of facets over the visible, from a direction on either side. */
    float smithLambda(Vector3f direction) {
        return (Scalars.length(alphaX * direction.x, alphaY * direction.y, direction.z) / Math.abs(direction.z) - 1)
                / 2;
    }

    /** The share of the facets that the viewer sees which the light reaches too. */
    float unshadowed(Vector3f outgoing, Vector3f incoming) {
        float visible = 1 + smithLambda(outgoing);
        return visible / (visible + smithLambda(incoming));
    }

    /** The pdf of the normals that {@link #sampleVndf} draws, over the cosine between the normal and the viewer. */
    float visibleDensity(Vector3f outgoing, Vector3f halfVector) {
        return distribution(halfVector) / (outgoing.z * (1 + smithLambda(outgoing)));
    }

    /** Draws a facet in proportion to its visible area (Dupuy and Benyoub 2023, spherical caps). */
    Vector3f sampleVndf(Vector3f outgoing, float u, float v, Vector3f halfVector) {
        float inverseLength = 1 / Scalars.length(alphaX * outgoing.x, alphaY * outgoing.y, outgoing.z);
        float height = (1 - u) * (1 + outgoing.z * inverseLength) - outgoing.z * inverseLength;
        Directions.ring(Scalars.sqrt(Math.max(0, 1 - height * height)), height, v, halfVector);
        halfVector.add(
                alphaX * outgoing.x * inverseLength, alphaY * outgoing.y * inverseLength, outgoing.z * inverseLength);
        return halfVector.mul(alphaX, alphaY, 1).normalize();
    }

    /** The facet for one of a number of evenly spread samples, with which tables are integrated. */
    Vector3f spreadVndf(Vector3f outgoing, int sample, int samples, Vector3f halfVector) {
        float turns = Hashes.toUnit(Integer.reverse(sample)) + 0.5f / samples;
        return sampleVndf(outgoing, (sample + 0.5f) / samples, turns, halfVector);
    }

    static Vector3f reflect(Vector3f outgoing, Vector3f halfVector, Vector3f incoming) {
        return halfVector.mul(2 * outgoing.dot(halfVector), incoming).sub(outgoing);
    }

    static Vector3f refract(Vector3f outgoing, Vector3f halfVector, float eta, Vector3f incoming) {
        float cosine = outgoing.dot(halfVector);
        return halfVector
                .mul(cosine / eta - Fresnel.refractedCosine(cosine, eta), incoming)
                .fma(-1 / eta, outgoing);
    }
}
