package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.image.Rgb;

/** One term of a {@link Bsdf}, set up for a point and a viewer. Directions are local, with Z along the normal. It is reused. */
abstract class Lobe {
    /** The probability that the BSDF samples this lobe. */
    float probability;

    /** Draws the direction that light comes from; false if this sample has none. All three numbers are uniform. */
    abstract boolean sample(float choice, float u, float v, Vector3f incoming);

    /** Adds the lobe times the cosine of {@code incoming} to {@code value}. Returns its pdf times its probability. */
    abstract float evaluate(Vector3f incoming, Vector3f value);

    static float largest(Vector3f channels) {
        return Math.max(channels.x, Math.max(channels.y, channels.z));
    }

    static Vector3f tint(Rgb color, Vector3f factors, Vector3f destination) {
        return factors.mul(color.red(), color.green(), color.blue(), destination);
    }

    /** Mirrors a direction in the plane that has this unit normal. */
    static Vector3f mirror(Vector3f direction, Vector3f normal, Vector3f destination) {
        return direction.fma(-2 * direction.dot(normal), normal, destination);
    }
}
