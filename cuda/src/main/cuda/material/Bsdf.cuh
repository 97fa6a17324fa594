// A material at one point, seen from one direction, in a frame whose Z is the shading normal. It is the sum of its
// lobes, and samples one of them at random. Bsdf.java explains how they are layered.
#pragma once

#include "material/ClearcoatLobe.cuh"
#include "material/GlassLoss.cuh"
#include "material/MicrofacetAlbedo.cuh"
#include "material/MicrofacetLobe.cuh"
#include "material/MultipleScatteringLobe.cuh"
#include "material/SheenLobe.cuh"
#include "material/StraightLobe.cuh"

// Whether thin glass of this roughness, before any regularization, lets light pass straight. A Bsdf leaves that light
// out.
__device__ inline bool isClear(const Material& material, float roughness) {
    return material.thinWalled && material.isGlass && roughness <= java::ClearPane::MAX_ROUGHNESS
        && material.anisotropy.strength == 0 && !material.unlit;
}

class Bsdf {
public:
    // If it is regularized, every lobe is at least BLURRED_ALPHA wide.
    __device__ __noinline__ Bsdf(const Scene& scene, const Surface& surface, Vec3 viewer, bool regularized = false)
        : facets(surface, layersOf(surface)) {
        const Material& material = *surface.material;
        Basis basis(surface.normal);
        float anisotropy = material.isLayered ? material.anisotropy.strength * surface.layers.anisotropy : 0;
        if (anisotropy > 0) {
            Vec3 tangent = basis.toLocal(surface.tangent) * Vec3{1, 1, 0};
            stretchAxis = length(tangent) > 0 ? unit(tangent) : stretchAxis;
        }
        Vec3 outgoing = turn(viewer, 1);
        Vec3 faceNormal = turn(basis.toLocal(surface.horizonNormal), 1);
        microfacets.outgoing = outgoing;
        microfacets.faceNormal = faceNormal;

        float byClearcoat = 0;
        float bySheen = 0;
        if (material.isLayered) {
            const LayerFactors& layers = surface.layers;
            Vec3 coatNormal = surface.coatNormal * signOf(dot(surface.coatNormal, surface.horizonNormal));
            byClearcoat = clearcoat.set(
                scene.albedoTables,
                material.clearcoat.factor * layers.clearcoat,
                regularize(material.clearcoat.roughness * layers.clearcoatRoughness, regularized),
                outgoing,
                faceNormal,
                turn(basis.toLocal(coatNormal), 1));
            bySheen = sheen.set(
                scene.albedoTables,
                material.sheen.color * layers.sheenColor,
                regularize(material.sheen.roughness * layers.sheenRoughness, regularized),
                outgoing);
        }
        throughClearcoat = 1 - byClearcoat;
        throughSheen = sheen.transmittance(outgoing.z);

        // Each probability starts as the lobe's weight under the sheen.
        setFacetLobes(scene.albedoTables, surface, anisotropy, regularized);
        setBase(byClearcoat + bySheen > 0 || facets.film.coverage > 0);
        shareOutSamples(byClearcoat, bySheen);
    }

    // Samples the incoming direction. Returns false if this sample has none.
    __device__ bool sample(float choice, UniformPair numbers, Vec3& incoming) const {
        auto chosen = [&](const Lobe& lobe) {
            bool within = choice < lobe.probability;
            choice = within ? choice / lobe.probability : choice - lobe.probability;
            return within;
        };
        incoming = cosineHemisphere(numbers);
        bool found = chosen(microfacets) ? microfacets.sample(facets, choice, numbers, incoming)
            : chosen(clearcoat)          ? clearcoat.sample(numbers, incoming)
            : chosen(sheen)              ? sheen.sample(numbers, incoming)
            : chosen(straight)           ? straight.sample(incoming)
            : chosen(glassBounces)       ? glassBounces.sample(choice, numbers, incoming)
                                         : true;
        incoming = turn(incoming, -1);
        return found;
    }

    __device__ __noinline__ Scattering evaluate(Vec3 incoming) const {
        if (!(fabsf(incoming.z) > 0)) {
            return {};
        }
        Vec3 direction = turn(incoming, 1);
        Scattering total = microfacets.evaluate(facets, direction);
        total += metalBounces.evaluate(albedo, direction);
        total +=
            microfacets.thin ? glassBounces.evaluate(albedo, direction) : glassBounces.evaluate(glassLoss, direction);
        total += straight.evaluate(direction);
        float pastSheen = sheen.transmittance(direction.z);
        total.value = total.value * fminf(throughSheen, pastSheen);
        total += sheen.evaluate(direction);
        float pastClearcoat = clearcoat.transmittance(direction);
        total.value = total.value * fminf(throughClearcoat, pastClearcoat);
        total += clearcoat.evaluate(direction);
        if (diffuse.probability > 0 && direction.z > 0) {
            float lambert = direction.z * INVERSE_PI;
            total +=
                {diffuseColor * (lambert * pastClearcoat * pastSheen * throughSpecular(direction)),
                 diffuse.probability * lambert};
        }
        return total;
    }

    // The share of light that passes all layers and smooth glass, straight towards the viewer, before the glass tints
    // it.
    __device__ float passage() const {
        return throughClearcoat * throughSheen * facets.evaluate(microfacets.outgoing.z).refracted;
    }

private:
    Facets facets;
    MicrofacetAlbedo albedo;
    GlassLoss glassLoss;
    ClearcoatLobe clearcoat;
    SheenLobe sheen;
    MicrofacetLobe microfacets;
    MultipleScatteringLobe metalBounces;
    MultipleScatteringLobe glassBounces;
    StraightLobe straight;
    Lobe diffuse;
    Vec3 diffuseColor = {};
    // The X axis of the lobes' frame, which is the direction of anisotropy.
    Vec3 stretchAxis = {1, 0, 0};
    float roughness;
    // The shares of the viewer's light that pass these layers.
    float throughClearcoat;
    float throughSheen;

    __device__ static LayerFactors layersOf(const Surface& surface) {
        return surface.material->isLayered ? surface.layers : LayerFactors{1, splat(1)};
    }

    // Into the lobes' frame with a sense of 1, and back with -1.
    __device__ Vec3 turn(Vec3 vector, float sense) const {
        float sine = sense * stretchAxis.y;
        return {stretchAxis.x * vector.x + sine * vector.y, stretchAxis.x * vector.y - sine * vector.x, vector.z};
    }

    __device__ void setFacetLobes(
        const AlbedoTables& tables, const Surface& surface, float anisotropy, bool regularized) {
        Vec3 outgoing = microfacets.outgoing;
        float own = surface.material->roughness * surface.factors.y;
        roughness = regularize(own, regularized);
        float stretched =
            anisotropy > 0 ? regularize(sqrtf(blend(square(own), 1, square(anisotropy))), regularized) : roughness;
        albedo.set(tables, stretched, roughness);
        bool transmits = facets.glass > 0 && !isClear(*surface.material, own);
        microfacets.ggx = Ggx::of(stretched, roughness);
        microfacets.transmits = transmits;
        microfacets.thin = surface.material->thinWalled;

        float byMetal = 0;
        if (facets.metal > 0) {
            byMetal = facets.metal * albedo.at(outgoing, 1);
            metalBounces.probability = metalBounces.setMetal(albedo, outgoing, facets.metal, facets.color);
        }
        if (transmits && stretched > java::GlassLoss::MIN_ROUGHNESS) {
            float passed = 1 - facets.specular * fresnel::mean(largest(facets.f0));
            if (microfacets.thin) {
                glassBounces.probability =
                    glassBounces.setGlass(albedo, outgoing, facets.glass, facets.color, 1, passed);
            } else {
                glassLoss.set(tables, sqrtf((square(stretched) + square(roughness)) / 2), facets.eta, facets.specular);
                glassBounces.probability =
                    glassBounces.setGlass(glassLoss, outgoing, facets.glass, facets.color, facets.eta, passed);
            }
        }
        straight = {{facets.matchedGlass}, -outgoing, facets.color * facets.matchedGlass};
        float reflectors = transmits ? facets.base : facets.base + facets.glass;
        float byCoat =
            reflectors * facets.specular > 0 ? reflectors * fmaxf(1 - throughSpecular(outgoing), FLT_MIN) : 0;
        microfacets.probability = byMetal + byCoat + (transmits ? facets.glass - glassBounces.probability : 0);
    }

    __device__ void setBase(bool layered) {
        using java::Bsdf::INNER_NODE, java::Bsdf::OUTER_NODE, java::Bsdf::OUTER_WEIGHT;
        if (facets.base == 0) {
            return;
        }
        float reaching = facets.base * throughSpecular(microfacets.outgoing);
        diffuse.probability = reaching * largest(facets.color);
        float mean = layered ? 0 : 1 - facets.specular * albedo.mean(largest(facets.f0));
        for (int index = 0; layered && index < 4; index++) {
            float node = index < 2 ? OUTER_NODE : INNER_NODE;
            float cosine = index % 2 ? 1 - node : node;
            float sideways = sqrtf((1 - square(cosine)) / 2);
            mean += (index < 2 ? OUTER_WEIGHT : 0.5f - OUTER_WEIGHT) * 2 * cosine * (1 - clearcoat.albedo(cosine))
                * sheen.transmittance(cosine) * throughSpecular({sideways, sideways, cosine});
        }
        diffuseColor = facets.color * (mean > 0 ? reaching * throughClearcoat * throughSheen / mean : 0);
    }

    // The share of light that passes the specular coat of the base.
    __device__ float throughSpecular(Vec3 towards) const {
        if (facets.specular == 0) {
            return 1;
        }
        float f0 = facets.film.coverage > 0
            ? facets.equivalentF0(blend(towards.z, java::Bsdf::ROUGH_FACET_COSINE, square(roughness)))
            : largest(facets.f0);
        return fmaxf(1 - facets.specular * albedo.at(towards, f0), 0);
    }

    __device__ void shareOutSamples(float byClearcoat, float bySheen) {
        float byFacets = throughSheen * microfacets.probability;
        float byOthers = bySheen
            + throughSheen
                * (diffuse.probability + metalBounces.probability + glassBounces.probability + straight.probability);
        clearcoat.probability = highlightProbability(byClearcoat, throughClearcoat * (byFacets + byOthers));
        microfacets.probability = (1 - clearcoat.probability) * highlightProbability(byFacets, byOthers);
        float scale = byOthers > 0 ? fmaxf(1 - clearcoat.probability - microfacets.probability, 0) / byOthers : 0;
        sheen.probability = scale * bySheen;
        metalBounces.probability *= scale * throughSheen;
        glassBounces.probability *= scale * throughSheen;
        straight.probability *= scale * throughSheen;
        diffuse.probability *= scale * throughSheen;
        if (byClearcoat + byFacets + byOthers == 0) {
            diffuse.probability = 1;
            diffuseColor = {};
        }
    }

    __device__ static float highlightProbability(float weight, float others) {
        return weight > 0 ? fmaxf(weight / (weight + others), java::Bsdf::MIN_MICROFACET_PROBABILITY) : 0;
    }
};
