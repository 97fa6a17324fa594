package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;

/**
 * A material at one point, seen from one direction. It is the sum of its {@link Lobe}s, and samples one of them at random. It
 * is reused.
 *
 * <p>From the top, its layers are the clearcoat, the sheen, the facets and the diffuse base. The base gets all light that the
 * others leave (Kelemen and Szirmay-Kalos 2001). Any other lobe gets the lesser of what the layers over it pass in its two
 * directions, which is reciprocal and makes no light.
 */
final class Bsdf {
    /** Highlights are small and bright, so their lobes get at least this share of the samples. */
    static final float MIN_MICROFACET_PROBABILITY = 0.15f;

    static final float BLURRED_ALPHA = 0.3f;
    static final float BLURRED_ROUGHNESS = Scalars.sqrt(BLURRED_ALPHA);

    /** Gauss-Legendre quadrature from 0 to 1 has nodes at these two cosines, and at 1 less each. */
    private static final float OUTER_NODE = 0.06943184f;

    private static final float INNER_NODE = 0.3300095f;
    private static final float OUTER_WEIGHT = 0.17392743f;

    /** The typical cosine between a direction and the facets that reflect it, at a roughness of 1. */
    private static final float ROUGH_FACET_COSINE = 0.8f;

    private final Facets facets = new Facets();
    private final MicrofacetAlbedo albedo = new MicrofacetAlbedo();
    private final GlassLoss glassLoss = new GlassLoss();

    private final ClearcoatLobe clearcoat = new ClearcoatLobe();
    private final SheenLobe sheen = new SheenLobe();
    private final MicrofacetLobe microfacets = new MicrofacetLobe(facets);
    private final MultipleScatteringLobe metalBounces = new MultipleScatteringLobe(albedo);
    private final MultipleScatteringLobe glassBounces = new MultipleScatteringLobe(albedo);
    private final StraightLobe straight = new StraightLobe();
    private final DiffuseLobe diffuse = new DiffuseLobe();
    private final Lobe[] lobes = {diffuse, metalBounces, glassBounces, straight, sheen, clearcoat, microfacets};

    /** The lobes' frame is turned about Z, so that its X is the direction of anisotropy. */
    private float turnCosine;

    private float turnSine;
    private final Vector3f outgoing = new Vector3f();
    private final Vector3f faceNormal = new Vector3f();
    private final Vector3f direction = new Vector3f();
    private final Vector3f term = new Vector3f();
    private float roughness;

    /** The shares of the viewer's light that pass these layers. */
    private float throughClearcoat;

    private float throughSheen;

    void set(BsdfInputs inputs) {
        float anisotropy = inputs.material.anisotropy().strength() * inputs.layers.anisotropy;
        turnTo(anisotropy > 0 ? inputs.tangent : direction.set(1, 0, 0));
        turn(inputs.outgoing, turnSine, outgoing);
        turn(inputs.faceNormal, turnSine, faceNormal);
        facets.set(inputs);

        float byClearcoat = clearcoat.set(inputs, outgoing, faceNormal, turn(inputs.coatNormal, turnSine, direction));
        throughClearcoat = 1 - byClearcoat;
        float bySheen = sheen.set(inputs, outgoing);
        throughSheen = sheen.transmittance(outgoing.z);

        // Each probability starts as the lobe's weight under the sheen.
        setFacetLobes(inputs, anisotropy);
        setBase(byClearcoat + bySheen > 0 || facets.hasFilm());
        shareOutSamples(byClearcoat, bySheen);
    }

    /** Draws the direction that light comes from; false if this sample has none. */
    boolean sample(float choice, float u, float v, Vector3f incoming) {
        int chosen = lobes.length - 1;
        float rest = choice;
        // The first lobe takes what the others leave, so that rounding leaves no gap.
        for (; chosen > 0 && rest >= lobes[chosen].probability; chosen--) {
            rest -= lobes[chosen].probability;
        }
        boolean found = lobes[chosen].sample(rest / lobes[chosen].probability, u, v, incoming);
        turn(incoming, -turnSine, incoming);
        return found;
    }

    /**
     * Sets {@code value} to the BSDF times the cosine of {@code incoming}.
     *
     * @return the pdf with which {@link #sample} draws that direction
     */
    float evaluate(Vector3f incoming, Vector3f value) {
        value.zero();
        if (!(Math.abs(incoming.z) > 0)) {
            return 0;
        }
        turn(incoming, turnSine, direction);
        float pdf = microfacets.evaluate(direction, value)
                + metalBounces.evaluate(direction, value)
                + glassBounces.evaluate(direction, value)
                + straight.evaluate(direction, value);
        float pastSheen = sheen.transmittance(direction.z);
        pdf += sheen.evaluate(direction, value.mul(Math.min(throughSheen, pastSheen)));
        float pastClearcoat = clearcoat.transmittance(direction);
        pdf += clearcoat.evaluate(direction, value.mul(Math.min(throughClearcoat, pastClearcoat)));
        if (diffuse.probability > 0 && direction.z > 0) {
            pdf += diffuse.evaluate(direction, term.zero());
            value.fma(pastClearcoat * pastSheen * throughSpecular(direction), term);
        }
        return pdf;
    }

    /** The share of light that passes all layers and smooth glass, straight towards the viewer, before the glass tints it. */
    float passage() {
        return throughClearcoat * throughSheen * facets.evaluate(outgoing.z);
    }

    private void setFacetLobes(BsdfInputs inputs, float anisotropy) {
        float own = inputs.material.roughness() * inputs.factors.y;
        roughness = inputs.regularize(own);
        float stretched = anisotropy > 0
                ? inputs.regularize(Scalars.sqrt(Scalars.lerp(own * own, 1, anisotropy * anisotropy)))
                : roughness;
        albedo.set(stretched, roughness);
        microfacets.setShape(outgoing, faceNormal, stretched, roughness);
        boolean thin = inputs.material.thinWalled();
        boolean transmits = facets.glass > 0 && !ClearPane.isClear(inputs.material, own);
        microfacets.setGlass(transmits, thin);

        float byMetal = 0;
        metalBounces.probability = 0;
        if (facets.metal > 0) {
            byMetal = facets.metal * albedo.at(outgoing, 1);
            metalBounces.probability = metalBounces.setMetal(outgoing, facets.metal, facets.color);
        }
        glassBounces.probability = 0;
        if (transmits && stretched > GlassLoss.MIN_ROUGHNESS) {
            if (!thin) {
                glassLoss.set(
                        Scalars.sqrt((stretched * stretched + roughness * roughness) / 2), facets.eta, facets.specular);
            }
            float passed = 1 - facets.specular * Fresnel.mean(facets.largestF0());
            glassBounces.probability = glassBounces.setGlass(
                    thin ? albedo : glassLoss, outgoing, facets.glass, facets.color, thin ? 1 : facets.eta, passed);
        }
        straight.set(outgoing, facets.matchedGlass, facets.color);
        straight.probability = facets.matchedGlass;
        float reflectors = transmits ? facets.base : facets.base + facets.glass;
        float byCoat = reflectors * facets.specular > 0
                ? reflectors * Math.max(1 - throughSpecular(outgoing), Float.MIN_NORMAL)
                : 0;
        microfacets.probability = byMetal + byCoat + (transmits ? facets.glass - glassBounces.probability : 0);
    }

    private void setBase(boolean layered) {
        diffuse.probability = 0;
        if (facets.base > 0) {
            float reaching = facets.base * throughSpecular(outgoing);
            diffuse.probability = reaching * Lobe.largest(facets.color);
            float mean = layered
                    ? OUTER_WEIGHT * (weighedPassage(OUTER_NODE) + weighedPassage(1 - OUTER_NODE))
                            + (0.5f - OUTER_WEIGHT) * (weighedPassage(INNER_NODE) + weighedPassage(1 - INNER_NODE))
                    : 1 - facets.specular * albedo.mean(facets.largestF0());
            facets.color.mul(mean > 0 ? reaching * throughClearcoat * throughSheen / mean : 0, diffuse.color);
        }
    }

    /** Twice a cosine, times the share of light that reaches the base at it. */
    private float weighedPassage(float cosine) {
        float sideways = Scalars.sqrt((1 - cosine * cosine) / 2);
        return 2
                * cosine
                * (1 - clearcoat.albedo(cosine))
                * sheen.transmittance(cosine)
                * throughSpecular(direction.set(sideways, sideways, cosine));
    }

    /** The share of light that passes the specular coat of the base. */
    private float throughSpecular(Vector3f towards) {
        if (facets.specular == 0) {
            return 1;
        }
        float f0 = facets.hasFilm()
                ? facets.equivalentF0(Scalars.lerp(towards.z, ROUGH_FACET_COSINE, roughness * roughness))
                : facets.largestF0();
        return Math.max(1 - facets.specular * albedo.at(towards, f0), 0);
    }

    private void shareOutSamples(float byClearcoat, float bySheen) {
        float byFacets = throughSheen * microfacets.probability;
        float byOthers = bySheen
                + throughSheen
                        * (diffuse.probability
                                + metalBounces.probability
                                + glassBounces.probability
                                + straight.probability);
        clearcoat.probability = highlightProbability(byClearcoat, throughClearcoat * (byFacets + byOthers));
        microfacets.probability = (1 - clearcoat.probability) * highlightProbability(byFacets, byOthers);
        float left = Math.max(1 - clearcoat.probability - microfacets.probability, 0);
        float scale = byOthers > 0 ? left / byOthers : 0;
        sheen.probability = scale * bySheen;
        metalBounces.probability *= scale * throughSheen;
        glassBounces.probability *= scale * throughSheen;
        straight.probability *= scale * throughSheen;
        diffuse.probability *= scale * throughSheen;
        if (byClearcoat + byFacets + byOthers == 0) {
            diffuse.probability = 1;
            diffuse.color.zero();
        }
    }

    private static float highlightProbability(float weight, float others) {
        return weight > 0 ? Math.max(weight / (weight + others), MIN_MICROFACET_PROBABILITY) : 0;
    }

    private void turnTo(Vector3f tangent) {
        float length = Scalars.length(tangent.x, tangent.y, 0);
        turnCosine = length > 0 ? tangent.x / length : 1;
        turnSine = length > 0 ? tangent.y / length : 0;
    }

    /** Into the lobes' frame with {@link #turnSine}, and back with its negative. */
    private Vector3f turn(Vector3f vector, float sine, Vector3f destination) {
        return destination.set(
                turnCosine * vector.x + sine * vector.y, turnCosine * vector.y - sine * vector.x, vector.z);
    }
}
