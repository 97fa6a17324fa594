package org.niftrace.wavefront.internal.material;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;

/** What a material's microfacets are made of, and how much light one of them reflects and refracts. It is reused. */
final class Facets {
    /** Closer to 1 than this, a refracted direction no longer determines the half vector. */
    static final float MIN_GLASS_IOR = 1.001f;

    /** The weights of metal, of glass, and of the diffuse base, which has a specular coat. */
    float metal;

    float glass;
    float base;

    /** Scales the reflection of the glass and of the coat. */
    float specular;

    /** The far side's index of refraction over the viewer's. */
    float eta;

    /** The weight of solid glass that has the index of its surroundings. It is not part of {@link #glass}. */
    float matchedGlass;

    final Vector3f color = new Vector3f();

    /** What {@link #evaluate} found. */
    final Vector3f reflectance = new Vector3f();

    private final Vector3f f0 = new Vector3f();
    private final ThinFilm film = new ThinFilm();
    private final Vector3f term = new Vector3f();
    private float untintedF0;

    void set(BsdfInputs inputs) {
        Material material = inputs.material;
        color.set(inputs.baseColor);
        metal = material.metallic() * inputs.factors.z;
        glass = (1 - metal) * material.transmission() * inputs.factors.x;
        base = Math.max(0, 1 - metal - glass);
        specular = material.specular() * inputs.layers.specular;
        matchedGlass = 0;
        if (inputs.isSolidGlass()) {
            eta = inputs.front ? inputs.relativeIor : 1 / inputs.relativeIor;
            untintedF0 = Fresnel.f0(eta);
            if (Math.max(eta, 1 / eta) < MIN_GLASS_IOR) {
                matchedGlass = glass;
                glass = 0;
                specular = 0;
            }
        } else {
            eta = Math.max(material.ior(), MIN_GLASS_IOR);
            untintedF0 = Fresnel.f0(material.ior());
        }
        Lobe.tint(material.specularColor(), inputs.layers.specularColor, f0)
                .mul(untintedF0)
                .min(term.set(1));
        film.set(material.iridescence(), inputs.layers);
    }

    boolean hasFilm() {
        return film.coverage > 0;
    }

    /** The F0 of the dielectric's brightest channel. */
    float largestF0() {
        return Lobe.largest(f0);
    }

    /** The F0 with which Schlick's approximation reflects as much at this cosine as the coat under its film does. */
    float equivalentF0(float cosine) {
        float grazing = Fresnel.schlickWeight(cosine);
        float reflected = Lobe.largest(film.cover(towardsWhite(f0, grazing), f0, cosine));
        return Math.max(reflected - grazing, 0) / Math.max(1 - grazing, 1e-3f);
    }

    /** Sets {@link #reflectance} for a facet seen at this cosine, and returns the share that it refracts. */
    float evaluate(float cosine) {
        float grazing = Fresnel.schlickWeight(cosine);
        reflectance.zero();
        if (metal > 0) {
            reflectance.fma(metal, film.cover(towardsWhite(color, grazing), color, cosine));
        }
        if (base * specular > 0) {
            reflectance.fma(base * specular, film.cover(towardsWhite(f0, grazing), f0, cosine));
        }
        if (glass == 0) {
            return 0;
        }
        float fresnel = Fresnel.dielectric(cosine, eta);
        if (!(fresnel < 1)) {
            reflectance.add(glass, glass, glass);
            return 0;
        }
        towardsWhite(f0, (fresnel - untintedF0) / (1 - untintedF0));
        film.cover(term, f0, eta > 1 ? cosine : Fresnel.refractedCosine(cosine, eta));
        reflectance.fma(glass * specular, term);
        return glass * (1 - specular * Lobe.largest(term));
    }

    private Vector3f towardsWhite(Vector3f from, float weight) {
        return term.set(
                Math.max(Scalars.lerp(from.x, 1, weight), 0),
                Math.max(Scalars.lerp(from.y, 1, weight), 0),
                Math.max(Scalars.lerp(from.z, 1, weight), 0));
    }
}
