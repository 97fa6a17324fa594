package org.niftrace.wavefront.internal.material;

import java.io.Reader;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/** The {@link EnergyLoss} of the boundary of solid glass, in reflection and refraction together. It is reused. */
final class GlassLoss implements EnergyLoss {
    /** Smoother glass loses under a thousandth. */
    static final float MIN_ROUGHNESS = 0.07f;

    private static final int NODES = 17;
    private static final int SAMPLES = 256;

    /** The first of two curves for each side: one for a specular factor of 0, and one for 1. */
    private static final int THINNER_SIDE = 0;

    private static final int DENSER_SIDE = 2;

    /** By the roughness, and by the fourth root of F0, which has most nodes where the indices are close. */
    static final AlbedoTable TABLE = new AlbedoTable(NODES, NODES, 4, GlassLoss::integrate);

    private final AlbedoTable.Reader table = TABLE.new Reader();
    private float specular;
    private boolean entering;

    /** {@code eta} is the far side's index of refraction over the viewer's. */
    void set(float roughness, float eta, float specular) {
        this.specular = specular;
        entering = eta > 1;
        table.moveTo(roughness, Scalars.sqrt(Math.abs(eta - 1) / (eta + 1)));
    }

    @Override
    public float loss(Vector3f direction) {
        int curve = (direction.z > 0) == entering ? THINNER_SIDE : DENSER_SIDE;
        return Scalars.lerp(table.at(curve, direction.z), table.at(curve + 1, direction.z), specular);
    }

    @Override
    public float meanLoss(boolean viewersSide) {
        int curve = viewersSide == entering ? THINNER_SIDE : DENSER_SIDE;
        return Math.max(Scalars.lerp(table.mean(curve), table.mean(curve + 1), specular), MIN_MEAN);
    }

    private static void integrate(float roughness, float contrast, float cosine, float[] values) {
        float amplitude = Scalars.clamp(contrast * contrast, 1e-3f, 0.99f);
        float eta = (1 + amplitude) / (1 - amplitude);
        Ggx ggx = new Ggx().set(roughness, roughness);
        Vector3f outgoing = new Vector3f(Scalars.sqrt(1 - cosine * cosine), 0, cosine);
        integrate(ggx, outgoing, eta, values, THINNER_SIDE);
        integrate(ggx, outgoing, 1 / eta, values, DENSER_SIDE);
    }

    private static void integrate(Ggx ggx, Vector3f outgoing, float eta, float[] values, int curve) {
        Vector3f halfVector = new Vector3f();
        Vector3f incoming = new Vector3f();
        for (int sample = 0; sample < SAMPLES; sample++) {
            float fresnel =
                    Fresnel.dielectric(outgoing.dot(ggx.spreadVndf(outgoing, sample, SAMPLES, halfVector)), eta);
            float reflected =
                    Ggx.reflect(outgoing, halfVector, incoming).z > 0 ? ggx.unshadowed(outgoing, incoming) : 0;
            if (fresnel < 1) {
                float refracted =
                        Ggx.refract(outgoing, halfVector, eta, incoming).z < 0 ? ggx.unshadowed(outgoing, incoming) : 0;
                values[curve] += (1 - refracted) / SAMPLES;
                values[curve + 1] += (1 - Scalars.lerp(refracted, reflected, fresnel)) / SAMPLES;
            } else {
                values[curve] += (1 - reflected) / SAMPLES;
                values[curve + 1] += (1 - reflected) / SAMPLES;
            }
        }
    }
}
