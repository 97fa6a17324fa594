package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;

/** One term of a {@link Bsdf}, set up for a point and a viewer. Directions are local, with Z along the normal. */
interface Lobe {
    /** The probability that the BSDF samples this lobe. */
    float probability();

    /** Draws the direction that light comes from; false if this sample has none. All three numbers are uniform. */
    boolean sample(float choice, float u, float v, Vector3f incoming);

    /** Adds the lobe times the cosine of {@code incoming} to {@code value}. Returns its pdf times its probability. */
    float evaluate(Vector3f incoming, Vector3f value);
}
