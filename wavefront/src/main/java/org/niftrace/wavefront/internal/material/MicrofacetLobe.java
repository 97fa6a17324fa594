package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;

/**
 * One bounce on GGX facets: reflection by metal, by the coat over a diffuse base and by glass, and transmission through glass
 * (Walter et al. 2007). They share one distribution, so a sample draws a half vector, and then reflects or refracts.
 *
 * <p>Light that a shading normal sends to the wrong side of the triangle is mirrored back in the triangle's plane.
 */
final class MicrofacetLobe extends Lobe {
    private final Facets facets;
    private final Ggx ggx = new Ggx();
    private final Vector3f outgoing = new Vector3f();
    private final Vector3f faceNormal = new Vector3f();
    private final Vector3f halfVector = new Vector3f();
    private final Vector3f mirrored = new Vector3f();
    private boolean thin;
    private boolean transmits;

    MicrofacetLobe(Facets facets) {
        this.facets = facets;
    }

    void setShape(Vector3f outgoing, Vector3f faceNormal, float roughnessX, float roughnessY) {
        this.outgoing.set(outgoing);
        this.faceNormal.set(faceNormal);
        ggx.set(roughnessX, roughnessY);
    }

    /** Glass that does not transmit here is a {@link ClearPane}. */
    void setGlass(boolean transmits, boolean thin) {
        this.transmits = transmits;
        this.thin = thin;
    }

    @Override
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        ggx.sampleVndf(outgoing, u, v, halfVector);
        boolean reflects = !transmits || choice >= refractionProbability(facets.evaluate(outgoing.dot(halfVector)));
        if (reflects || thin) {
            Ggx.reflect(outgoing, halfVector, incoming).z *= reflects ? 1 : -1;
        } else {
            Ggx.refract(outgoing, halfVector, facets.eta, incoming);
        }
        float side = reflects ? 1 : -1;
        if (side * incoming.z > 0 && side * incoming.dot(faceNormal) < 0) {
            mirror(incoming, faceNormal, incoming);
        }
        return side * incoming.z > 0;
    }

    @Override
    float evaluate(Vector3f incoming, Vector3f value) {
        if (probability == 0 || !(incoming.z * incoming.dot(faceNormal) > 0)) {
            return 0;
        }
        float pdf = add(incoming, value);
        if (mirror(incoming, faceNormal, mirrored).z * incoming.z > 0) {
            pdf += add(mirrored, value);
        }
        return probability * pdf;
    }

    private float add(Vector3f incoming, Vector3f value) {
        if (incoming.z < 0 && !(transmits && thin)) {
            return transmits ? addRefraction(incoming, value) : 0;
        }
        // A thin sheet passes light in the lobe of its reflection, mirrored to its other side.
        outgoing.add(incoming.x, incoming.y, Math.abs(incoming.z), halfVector).normalize();
        float refracted = facets.evaluate(outgoing.dot(halfVector));
        float pdf = ggx.visibleDensity(outgoing, halfVector) / 4;
        float lobe = pdf * ggx.unshadowed(outgoing, incoming);
        if (incoming.z < 0) {
            value.fma(refracted * lobe, facets.color);
            return refractionProbability(refracted) * pdf;
        }
        value.fma(lobe, facets.reflectance);
        return (1 - refractionProbability(refracted)) * pdf;
    }

    private float addRefraction(Vector3f incoming, Vector3f value) {
        float eta = facets.eta;
        outgoing.fma(eta, incoming, halfVector).normalize().mul(eta > 1 ? -1 : 1);
        float cosine = outgoing.dot(halfVector);
        float innerCosine = -incoming.dot(halfVector);
        if (!(halfVector.z > 0 && cosine > 0 && innerCosine > 0)) {
            return 0;
        }
        float refracted = facets.evaluate(cosine);
        float spread = innerCosine - cosine / eta;
        float pdf = ggx.visibleDensity(outgoing, halfVector) * cosine * innerCosine / (spread * spread);
        // Radiance is denser in the denser medium, by the square of the index.
        value.fma(refracted * pdf * ggx.unshadowed(outgoing, incoming) / (eta * eta), facets.color);
        return refractionProbability(refracted) * pdf;
    }

    private float refractionProbability(float refracted) {
        return transmits && refracted > 0 ? refracted / (refracted + largest(facets.reflectance)) : 0;
    }
}
