package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;

/**
 * GGX reflection by metal, by the coat over a diffuse base and by glass, and transmission through glass (Walter et al.
 * 2007). They share one distribution, so a sample draws a half vector, and then reflects or refracts. It is reused.
 */
final class MicrofacetLobe implements Lobe {
    /** At an index of exactly 1, a refracted direction no longer determines the half vector. */
    private static final float MIN_GLASS_IOR = 1.001f;

    private final Vector3f color = new Vector3f();
    private final Vector3f outgoing = new Vector3f();
    private final Vector3f halfVector = new Vector3f();
    private final Vector3f reflectance = new Vector3f();
    private float roughness;
    private float specular;
    private float f0;
    private boolean thin;
    private float eta;

    /** The weights of its three kinds of surface. */
    float metal;

    float coat;
    float glass;
    float alpha;
    float probability;

    /** Call it after setting the three weights, unless all are 0. The parameters are those of {@link Bsdf#set}. */
    void set(Material material, Vector3f color, float roughness, Vector3f outgoing, boolean front) {
        this.color.set(color);
        this.outgoing.set(outgoing);
        this.roughness = roughness;
        specular = material.specular();
        alpha = Ggx.alphaOf(roughness);
        f0 = Fresnel.f0(material.ior());
        float index = Math.max(material.ior(), MIN_GLASS_IOR);
        thin = material.thinWalled();
        eta = front || thin ? index : 1 / index;
    }

    /** The directional albedo of a coat of full weight. */
    float coatAlbedo(float cosine) {
        return coat > 0 ? CoatAlbedo.at(roughness, cosine, f0) : 0;
    }

    /** The share of light that passes the coat at this cosine. */
    float transmittance(float cosine) {
        return 1 - specular * coatAlbedo(cosine);
    }

    float meanTransmittance() {
        return 1 - specular * CoatAlbedo.mean(roughness, f0);
    }

    @Override
    public float probability() {
        return probability;
    }

    @Override
    public boolean sample(float choice, float u, float v, Vector3f incoming) {
        Ggx.sampleVndf(outgoing, alpha, u, v, halfVector);
        float cosine = outgoing.dot(halfVector);
        if (glass == 0 || choice >= refractionProbability(evaluateFresnel(cosine))) {
            return Ggx.reflect(outgoing, halfVector, incoming).z > 0;
        }
        if (thin) {
            Ggx.reflect(outgoing, halfVector, incoming).z *= -1;
            return incoming.z < 0;
        }
        halfVector
                .mul(cosine / eta - Fresnel.refractedCosine(cosine, eta), incoming)
                .fma(-1 / eta, outgoing);
        return incoming.z < 0;
    }

    @Override
    public float evaluate(Vector3f incoming, Vector3f value) {
        if (incoming.z > 0) {
            return probability > 0 ? addReflection(incoming, value) : 0;
        }
        if (glass > 0 && incoming.z < 0) {
            return thin ? addThinTransmission(incoming, value) : addRefraction(incoming, value);
        }
        return 0;
    }

    private float addReflection(Vector3f incoming, Vector3f value) {
        float cosine = outgoing.dot(outgoing.add(incoming, halfVector).normalize());
        float refracted = evaluateFresnel(cosine);
        float lobe = Ggx.distribution(halfVector, alpha) / (4 * outgoing.z);
        float visible = 1 + Ggx.smithLambda(outgoing.z, alpha);
        value.fma(lobe / (visible + Ggx.smithLambda(incoming.z, alpha)), reflectance);
        return probability * (1 - refractionProbability(refracted)) * lobe / visible;
    }

    /** A thin sheet passes light in the lobe of its reflection, mirrored to its other side. */
    private float addThinTransmission(Vector3f incoming, Vector3f value) {
        float passed = evaluateFresnel(outgoing.dot(
                outgoing.add(incoming.x, incoming.y, -incoming.z, halfVector).normalize()));
        float lobe = Ggx.distribution(halfVector, alpha) / (4 * outgoing.z);
        float visible = 1 + Ggx.smithLambda(outgoing.z, alpha);
        value.fma(passed * lobe / (visible + Ggx.smithLambda(incoming.z, alpha)), color);
        return probability * refractionProbability(passed) * lobe / visible;
    }

    private float addRefraction(Vector3f incoming, Vector3f value) {
        outgoing.fma(eta, incoming, halfVector).normalize().mul(eta > 1 ? -1 : 1);
        float cosine = outgoing.dot(halfVector);
        float innerCosine = -incoming.dot(halfVector);
        if (!(halfVector.z > 0 && cosine > 0 && innerCosine > 0)) {
            return 0;
        }
        float refracted = evaluateFresnel(cosine);
        float spread = innerCosine - cosine / eta;
        float lobe = Ggx.distribution(halfVector, alpha) * cosine * innerCosine / (outgoing.z * spread * spread);
        float visible = 1 + Ggx.smithLambda(outgoing.z, alpha);
        // Radiance is denser in the denser medium, by the square of the index.
        value.fma(refracted * lobe / (visible + Ggx.smithLambda(incoming.z, alpha)) / (eta * eta), color);
        return probability * refractionProbability(refracted) * lobe / visible;
    }

    /** Sets {@link #reflectance} for a facet seen at this cosine, and returns the share that it refracts. */
    private float evaluateFresnel(float cosine) {
        float grazing = Fresnel.schlickWeight(cosine);
        float byGlass = 0;
        if (glass > 0) {
            float fresnel = Fresnel.dielectric(cosine, eta);
            byGlass = fresnel < 1 ? specular * fresnel : 1;
        }
        float untinted = metal * grazing + coat * Scalars.lerp(f0, 1, grazing) + glass * byGlass;
        reflectance.set(untinted).fma(metal * (1 - grazing), color);
        return glass * (1 - byGlass);
    }

    private float refractionProbability(float refracted) {
        return refracted > 0 ? refracted / (refracted + largest(reflectance)) : 0;
    }

    static float largest(Vector3f channels) {
        return Math.max(channels.x, Math.max(channels.y, channels.z));
    }
}
