// What a material's microfacets are made of, and how much light one of them reflects and refracts.
#pragma once

#include "material/ThinFilm.cuh"
#include "wavefront/Surface.cuh"

// The fractions of light that one microfacet reflects and refracts.
struct FacetShares {
    Vec3 reflected;
    float refracted;
};

// Facets.java describes the fields.
struct Facets {
    Vec3 color;
    float metal;
    float glass;
    float base;
    float specular;
    float eta;
    float matchedGlass = 0;
    float untintedF0;
    Vec3 f0;
    ThinFilm film;

    __device__ Facets(const Surface& surface, const LayerFactors& layers) : color(surface.baseColor) {
        using java::Facets::MIN_GLASS_IOR;
        const Material& material = *surface.material;
        metal = material.metallic * surface.factors.z;
        glass = (1 - metal) * material.transmission * surface.factors.x;
        base = fmaxf(0, 1 - metal - glass);
        specular = material.specular * layers.specular;
        if (material.isGlass && !material.thinWalled) {
            eta = surface.front ? surface.relativeIor : 1 / surface.relativeIor;
            untintedF0 = fresnel::f0(eta);
            if (fmaxf(eta, 1 / eta) < MIN_GLASS_IOR) {
                matchedGlass = glass;
                glass = 0;
                specular = 0;
            }
        } else {
            eta = fmaxf(material.ior, MIN_GLASS_IOR);
            untintedF0 = fresnel::f0(material.ior);
        }
        Vec3 tinted = material.specularColor * layers.specularColor * untintedF0;
        f0 = {fminf(tinted.x, 1), fminf(tinted.y, 1), fminf(tinted.z, 1)};
        film = ThinFilm::of(material.iridescence, layers);
    }

    // The F0 with which Schlick's approximation reflects as much at this cosine as the coat under its film does.
    __device__ float equivalentF0(float cosine) const {
        float grazing = fresnel::schlickWeight(cosine);
        return fmaxf(largest(film.cover(towardsWhite(f0, grazing), f0, cosine)) - grazing, 0)
            / fmaxf(1 - grazing, 1e-3f);
    }

    __device__ FacetShares evaluate(float cosine) const {
        float grazing = fresnel::schlickWeight(cosine);
        Vec3 reflected = {};
        if (metal > 0) {
            reflected += film.cover(towardsWhite(color, grazing), color, cosine) * metal;
        }
        if (base * specular > 0) {
            reflected += film.cover(towardsWhite(f0, grazing), f0, cosine) * (base * specular);
        }
        float untinted = glass > 0 ? fresnel::dielectric(cosine, eta) : 1;
        if (!(untinted < 1)) {
            return {reflected + splat(glass), 0};
        }
        Vec3 byGlass = film.cover(
            towardsWhite(f0, (untinted - untintedF0) / (1 - untintedF0)),
            f0,
            eta > 1 ? cosine : fresnel::refractedCosine(cosine, eta));
        return {reflected + byGlass * (glass * specular), glass * (1 - specular * largest(byGlass))};
    }

private:
    __device__ static Vec3 towardsWhite(Vec3 from, float weight) {
        return {
            fmaxf(blend(from.x, 1, weight), 0), fmaxf(blend(from.y, 1, weight), 0), fmaxf(blend(from.z, 1, weight), 0)};
    }
};
