package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/** Light that crosses a boundary between equal indices of refraction, which does not bend it, however rough it is. */
final class StraightLobe extends Lobe {
    /** It counts as a cone with this angle in radians, so that it has a pdf. */
    private static final float ANGLE = 1e-4f;

    private static final float PDF = Scalars.INVERSE_PI / (ANGLE * ANGLE);

    private final Vector3f direction = new Vector3f();
    private final Vector3f transmitted = new Vector3f();

    void set(Vector3f outgoing, float weight, Vector3f color) {
        outgoing.negate(direction);
        color.mul(weight, transmitted);
    }

    @Override
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        incoming.set(direction);
        return true;
    }

    @Override
    float evaluate(Vector3f incoming, Vector3f value) {
        if (probability > 0 && incoming.distanceSquared(direction) < ANGLE * ANGLE) {
            value.fma(PDF, transmitted);
            return probability * PDF;
        }
        return 0;
    }
}
