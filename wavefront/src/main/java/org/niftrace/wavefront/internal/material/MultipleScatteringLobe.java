package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;

/** The light that bounces between facets before it leaves, as a wide and reciprocal lobe (Kulla and Conty 2017). */
final class MultipleScatteringLobe extends Lobe {
    private final Vector3f reflected = new Vector3f();
    private final Vector3f transmitted = new Vector3f();
    private EnergyLoss facets;
    private float transmissionProbability;

    MultipleScatteringLobe(EnergyLoss facets) {
        this.facets = facets;
    }

    /** Returns the lobe's albedo in its brightest channel. {@code metal} is the metal's weight. */
    float setMetal(Vector3f outgoing, float metal, Vector3f color) {
        float meanLoss = facets.meanLoss(true);
        reflected.set(
                afterBounces(color.x, meanLoss), afterBounces(color.y, meanLoss), afterBounces(color.z, meanLoss));
        float albedo = largest(reflected.mul(metal * facets.loss(outgoing)));
        reflected.div(meanLoss);
        return albedo;
    }

    /** The same for glass. For a thin sheet, {@code eta} is 1. {@code passed} is the share that a facet passes on average. */
    float setGlass(EnergyLoss facets, Vector3f outgoing, float glass, Vector3f color, float eta, float passed) {
        this.facets = facets;
        float near = facets.meanLoss(true);
        float far = facets.meanLoss(false);
        // For reciprocity, as much of this light has to cross in one direction as in the other.
        transmissionProbability = passed * Math.min(1, far * eta * eta / near);
        float albedo = glass * facets.loss(outgoing);
        reflected.set(albedo * (1 - transmissionProbability) / near);
        color.mul(albedo * transmissionProbability / (far * eta * eta), transmitted);
        return albedo;
    }

    @Override
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        Directions.cosineHemisphere(u, v, incoming).z *= choice < transmissionProbability ? -1 : 1;
        return true;
    }

    @Override
    float evaluate(Vector3f incoming, Vector3f value) {
        float share = probability * (incoming.z > 0 ? 1 - transmissionProbability : transmissionProbability);
        if (share == 0) {
            return 0;
        }
        float lambert = Math.abs(incoming.z) * Scalars.INVERSE_PI;
        value.fma(facets.loss(incoming) * lambert, incoming.z > 0 ? reflected : transmitted);
        return share * lambert;
    }

    /** What is left of light after two or more bounces on a metal: the sum of a geometric series. */
    private static float afterBounces(float f0, float meanLoss) {
        float fresnel = Fresnel.mean(f0);
        return fresnel * fresnel * (1 - meanLoss) / (1 - fresnel * meanLoss);
    }
}
