package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.scene.Material;

/**
 * The metallic-roughness material at one point, seen from one direction. It is reused.
 *
 * <p>It mixes a metal, a Lambert base under a coat, and glass (Walter et al. 2007). All three share one GGX
 * distribution, so there are two ways to sample: a cosine lobe, or a facet that then reflects or refracts.
 */
public final class Bsdf {
    /** At an index of exactly 1, a refracted ray no longer tells which facet it passed. */
    private static final float LEAST_GLASS_INDEX = 1.001f;

    /** Highlights are small and bright, so their lobe gets at least this share of the samples. */
    private static final float LEAST_FACET_CHANCE = 0.15f;

    private static final float BLURRED_ALPHA = 0.2f;

    private final Vector3f color = new Vector3f();
    private final Vector3f outgoing = new Vector3f();
    private final Vector3f facet = new Vector3f();
    private final Vector3f reflectance = new Vector3f();
    private float roughness;
    private float alpha;
    private float metal;
    private float coat;
    private float glass;
    private float specular;
    private float headOn;
    private boolean thin;
    private float eta;
    private float diffuse;
    private float facetChance;

    /**
     * Prepares for a point.
     *
     * @param factors what textures multiply the transmission, the roughness and the metallic share by
     * @param outgoing towards the viewer; its Z is positive
     * @param front whether the viewer is outside, which only matters to glass
     */
    public void set(Material material, Vector3f baseColor, Vector3f factors, Vector3f outgoing, boolean front) {
        color.set(baseColor);
        this.outgoing.set(outgoing);
        metal = material.metallic() * factors.z;
        specular = material.specular();
        glass = (1 - metal) * material.transmission() * factors.x;
        diffuse = Math.max(0, 1 - metal - glass);
        coat = diffuse * specular;
        facetChance = 0;
        if (metal + glass + coat == 0) {
            return;
        }
        roughness = material.roughness() * factors.y;
        alpha = Ggx.alphaOf(roughness);
        headOn = Fresnel.headOn(material.ior());
        float index = Math.max(material.ior(), LEAST_GLASS_INDEX);
        thin = material.thinWalled();
        eta = front || thin ? index : 1 / index;
        float byCoat = coat > 0 ? CoatAlbedo.at(roughness, outgoing.z, headOn) : 0;
        float byFacets = metal + glass + coat * byCoat;
        float byBase = diffuse * (1 - specular * byCoat) * largest(color);
        facetChance = byBase > 0 ? Math.max(byFacets / (byFacets + byBase), LEAST_FACET_CHANCE) : 1;
        if (coat > 0) {
            diffuse *= (1 - specular * byCoat) / (1 - specular * CoatAlbedo.mean(roughness, headOn));
        }
    }

    /** Draws the direction that light comes from; false if this sample has none. */
    public boolean sample(float choice, float u, float v, Vector3f incoming) {
        if (choice >= facetChance) {
            Directions.cosineHemisphere(u, v, incoming);
            return true;
        }
        Ggx.sampleVisible(outgoing, alpha, u, v, facet);
        float cosine = outgoing.dot(facet);
        if (glass == 0 || choice / facetChance >= refractionChance(weighFacet(cosine))) {
            return Ggx.reflect(outgoing, facet, incoming).z > 0;
        }
        if (thin) {
            Ggx.reflect(outgoing, facet, incoming).z *= -1;
            return incoming.z < 0;
        }
        facet.mul(cosine / eta - Fresnel.refractedCosine(cosine, eta), incoming).fma(-1 / eta, outgoing);
        return incoming.z < 0;
    }

    /**
     * Sets {@code value} to the BSDF times the cosine of {@code incoming}.
     *
     * @return the density with which {@link #sample} draws that direction
     */
    public float evaluate(Vector3f incoming, Vector3f value) {
        value.zero();
        if (!(incoming.z > 0)) {
            return glass > 0 && incoming.z < 0
                    ? (thin ? addPassage(incoming, value) : addRefraction(incoming, value))
                    : 0;
        }
        float lambert = incoming.z * Scalars.INVERSE_PI;
        float throughCoat = coat > 0 ? 1 - specular * CoatAlbedo.at(roughness, incoming.z, headOn) : 1;
        color.mul(diffuse * throughCoat * lambert, value);
        return (1 - facetChance) * lambert + (facetChance > 0 ? addReflection(incoming, value) : 0);
    }

    /** As {@link #evaluate}, but with lobes that are at least {@link #BLURRED_ALPHA} wide. */
    public float evaluateBlurred(Vector3f incoming, Vector3f value) {
        float sharp = alpha;
        alpha = Math.max(alpha, BLURRED_ALPHA);
        float density = evaluate(incoming, value);
        alpha = sharp;
        return density;
    }

    private float addReflection(Vector3f incoming, Vector3f value) {
        float cosine = outgoing.dot(outgoing.add(incoming, facet).normalize());
        float refracted = weighFacet(cosine);
        float lobe = Ggx.distribution(facet, alpha) / (4 * outgoing.z);
        float visible = 1 + Ggx.hidden(outgoing.z, alpha);
        value.fma(lobe / (visible + Ggx.hidden(incoming.z, alpha)), reflectance);
        return facetChance * (1 - refractionChance(refracted)) * lobe / visible;
    }

    /** A thin sheet passes light in the lobe of its reflection, mirrored to its other side. */
    private float addPassage(Vector3f incoming, Vector3f value) {
        float passed = weighFacet(outgoing.dot(
                outgoing.add(incoming.x, incoming.y, -incoming.z, facet).normalize()));
        float lobe = Ggx.distribution(facet, alpha) / (4 * outgoing.z);
        float visible = 1 + Ggx.hidden(outgoing.z, alpha);
        value.fma(passed * lobe / (visible + Ggx.hidden(incoming.z, alpha)), color);
        return facetChance * refractionChance(passed) * lobe / visible;
    }

    private float addRefraction(Vector3f incoming, Vector3f value) {
        outgoing.fma(eta, incoming, facet).normalize().mul(eta > 1 ? -1 : 1);
        float cosine = outgoing.dot(facet);
        float innerCosine = -incoming.dot(facet);
        if (!(facet.z > 0 && cosine > 0 && innerCosine > 0)) {
            return 0;
        }
        float refracted = weighFacet(cosine);
        float spread = innerCosine - cosine / eta;
        float lobe = Ggx.distribution(facet, alpha) * cosine * innerCosine / (outgoing.z * spread * spread);
        float visible = 1 + Ggx.hidden(outgoing.z, alpha);
        // Radiance is denser in the denser medium, by the square of the index.
        value.fma(refracted * lobe / (visible + Ggx.hidden(incoming.z, alpha)) / (eta * eta), color);
        return facetChance * refractionChance(refracted) * lobe / visible;
    }

    /** Sets {@link #reflectance} for a facet seen at this cosine, and returns the share that it refracts. */
    private float weighFacet(float cosine) {
        float grazing = Fresnel.schlickWeight(cosine);
        float byGlass = 0;
        if (glass > 0) {
            float fresnel = Fresnel.dielectric(cosine, eta);
            byGlass = fresnel < 1 ? specular * fresnel : 1;
        }
        float untinted = metal * grazing + coat * Scalars.lerp(headOn, 1, grazing) + glass * byGlass;
        reflectance.set(untinted).fma(metal * (1 - grazing), color);
        return glass * (1 - byGlass);
    }

    private float refractionChance(float refracted) {
        return refracted > 0 ? refracted / (refracted + largest(reflectance)) : 0;
    }

    private static float largest(Vector3f channels) {
        return Math.max(channels.x, Math.max(channels.y, channels.z));
    }
}
