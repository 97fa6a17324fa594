package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;

/** Lambert reflection, less the light that a specular coat reflects on the way in and on the way out. It is reused. */
final class DiffuseLobe implements Lobe {
    private final Vector3f color = new Vector3f();
    private final MicrofacetLobe coat;
    private float weight;
    float probability;

    DiffuseLobe(MicrofacetLobe coat) {
        this.coat = coat;
    }

    void set(Vector3f color, float weight) {
        this.color.set(color);
        this.weight = weight;
    }

    @Override
    public float probability() {
        return probability;
    }

    @Override
    public boolean sample(float choice, float u, float v, Vector3f incoming) {
        Directions.cosineHemisphere(u, v, incoming);
        return true;
    }

    @Override
    public float evaluate(Vector3f incoming, Vector3f value) {
        if (!(incoming.z > 0)) {
            return 0;
        }
        float lambert = incoming.z * Scalars.INVERSE_PI;
        value.fma(weight * coat.transmittance(incoming.z) * lambert, color);
        return probability * lambert;
    }
}
