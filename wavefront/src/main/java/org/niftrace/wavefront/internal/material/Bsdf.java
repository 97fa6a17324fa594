package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.scene.Material;

/**
 * The metallic-roughness material at one point, seen from one direction. It is reused.
 *
 * <p>It is the sum of its {@link Lobe}s, and samples one of them at random.
 */
public final class Bsdf {
    /** Highlights are small and bright, so their lobe gets at least this share of the samples. */
    static final float MIN_MICROFACET_PROBABILITY = 0.15f;

    static final float BLURRED_ALPHA = 0.2f;

    private final MicrofacetLobe microfacets = new MicrofacetLobe();
    private final DiffuseLobe diffuse = new DiffuseLobe(microfacets);
    private final Lobe[] lobes = {diffuse, microfacets};

    /**
     * Prepares for a point.
     *
     * @param factors what textures multiply the transmission, the roughness and the metallic share by
     * @param outgoing towards the viewer; its Z is positive
     * @param front whether the viewer is outside, which only matters to glass
     */
    public void set(Material material, Vector3f baseColor, Vector3f factors, Vector3f outgoing, boolean front) {
        float metal = material.metallic() * factors.z;
        float glass = (1 - metal) * material.transmission() * factors.x;
        float base = Math.max(0, 1 - metal - glass);
        float coat = base * material.specular();
        microfacets.metal = metal;
        microfacets.glass = glass;
        microfacets.coat = coat;
        float probability = 0;
        if (metal + glass + coat != 0) {
            microfacets.set(material, baseColor, material.roughness() * factors.y, outgoing, front);
            float coatAlbedo = microfacets.coatAlbedo(outgoing.z);
            float throughCoat = 1 - material.specular() * coatAlbedo;
            float byMicrofacets = metal + glass + coat * coatAlbedo;
            float byBase = base * throughCoat * MicrofacetLobe.largest(baseColor);
            probability =
                    byBase > 0 ? Math.max(byMicrofacets / (byMicrofacets + byBase), MIN_MICROFACET_PROBABILITY) : 1;
            base *= coat > 0 ? throughCoat / microfacets.meanTransmittance() : 1;
        }
        diffuse.set(baseColor, base);
        microfacets.probability = probability;
        diffuse.probability = 1 - probability;
    }

    /** Draws the direction that light comes from; false if this sample has none. */
    public boolean sample(float choice, float u, float v, Vector3f incoming) {
        int chosen = lobes.length - 1;
        float rest = choice;
        // The first lobe takes what the others leave, so that rounding leaves no gap.
        for (; chosen > 0 && rest >= lobes[chosen].probability(); chosen--) {
            rest -= lobes[chosen].probability();
        }
        return lobes[chosen].sample(rest / lobes[chosen].probability(), u, v, incoming);
    }

    /**
     * Sets {@code value} to the BSDF times the cosine of {@code incoming}.
     *
     * @return the pdf with which {@link #sample} draws that direction
     */
    public float evaluate(Vector3f incoming, Vector3f value) {
        value.zero();
        float pdf = 0;
        for (Lobe lobe : lobes) {
            pdf += lobe.evaluate(incoming, value);
        }
        return pdf;
    }

    /** As {@link #evaluate}, but with lobes that are at least {@link #BLURRED_ALPHA} wide. */
    public float evaluateBlurred(Vector3f incoming, Vector3f value) {
        float sharp = microfacets.alpha;
        microfacets.alpha = Math.max(sharp, BLURRED_ALPHA);
        float pdf = evaluate(incoming, value);
        microfacets.alpha = sharp;
        return pdf;
    }
}
