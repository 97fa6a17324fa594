package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;

/** Lambert reflection. The {@link Bsdf} takes off what the layers over it reflect. */
final class DiffuseLobe extends Lobe {
    final Vector3f color = new Vector3f();

    @Override
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        Directions.cosineHemisphere(u, v, incoming);
        return true;
    }

    @Override
    float evaluate(Vector3f incoming, Vector3f value) {
        float lambert = Math.max(incoming.z, 0) * Scalars.INVERSE_PI;
        value.fma(lambert, color);
        return probability * lambert;
    }
}
