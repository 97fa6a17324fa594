// The metallic-roughness material at one point, seen from one direction, in a frame whose Z is the shading normal.
// It mixes a metal, a Lambert base under a coat, and glass (Walter et al. 2007), which share one GGX distribution.
#pragma once

#include "material/CoatAlbedo.cuh"
#include "material/Fresnel.cuh"
#include "material/Ggx.cuh"
#include "wavefront/Surface.cuh"

// The BSDF times the cosine of the incoming direction, and that direction's pdf per solid angle.
struct Scattering {
    Vec3 value;
    float pdf;
};

class Bsdf {
public:
    __device__ Bsdf(const Scene& scene, const Surface& surface, Vec3 outgoing)
        : color(surface.baseColor), outgoing(outgoing) {
        const Material& material = *surface.material;
        float roughness = material.roughness * surface.factors.y;
        coatAlbedo = {scene.coatIfClear, scene.coatIfMirror, roughness, fresnel::f0(material.ior)};
        alpha = ggx::alphaOf(roughness);
        metal = material.metallic * surface.factors.z;
        specular = material.specular;
        glass = (1 - metal) * material.transmission * surface.factors.x;
        diffuse = fmaxf(0, 1 - metal - glass);
        coat = diffuse * specular;
        thin = material.thinWalled;
        float index = fmaxf(material.ior, java::MicrofacetLobe::MIN_GLASS_IOR);
        eta = surface.front || thin ? index : 1 / index;
        if (metal + glass + coat > 0) {
            shareOutSamples();
        }
    }

    // Widens the lobes to at least BLURRED_ALPHA.
    __device__ Bsdf blurred() const {
        Bsdf wide = *this;
        wide.alpha = fmaxf(alpha, java::Bsdf::BLURRED_ALPHA);
        return wide;
    }

    // Samples the incoming direction. Returns false if it lies on the wrong side of the surface.
    __device__ bool sample(float choice, UniformPair numbers, Vec3& incoming) const {
        if (choice >= microfacetProbability) {
            incoming = cosineHemisphere(numbers);
            return true;
        }
        Vec3 halfVector = ggx::sampleVndf(outgoing, alpha, numbers);
        float cosine = dot(outgoing, halfVector);
        incoming = ggx::reflect(outgoing, halfVector);
        if (glass == 0 || choice / microfacetProbability >= evaluateFresnel(cosine).refractionProbability()) {
            return incoming.z > 0;
        }
        incoming = thin ? mirrored(incoming)
                        : halfVector * (cosine / eta - fresnel::refractedCosine(cosine, eta)) - outgoing / eta;
        return incoming.z < 0;
    }

    __device__ Scattering evaluate(Vec3 incoming) const {
        if (!(incoming.z > 0)) {
            return glass > 0 && incoming.z < 0 ? (thin ? passage(incoming) : refraction(incoming)) : Scattering{};
        }
        float lambert = incoming.z * INVERSE_PI;
        float throughCoat = coat > 0 ? 1 - specular * coatAlbedo.at(incoming.z) : 1;
        Scattering facets = microfacetProbability > 0 ? reflection(incoming) : Scattering{};
        return {
            color * (diffuse * throughCoat * lambert) + facets.value,
            (1 - microfacetProbability) * lambert + facets.pdf};
    }

private:
    // The fractions of light that one microfacet reflects and refracts.
    struct FacetShares {
        Vec3 reflected;
        float refracted;

        __device__ float refractionProbability() const {
            return refracted > 0 ? refracted / (refracted + largest(reflected)) : 0;
        }
    };

    Vec3 color;
    Vec3 outgoing;
    CoatAlbedo coatAlbedo;
    float alpha;
    float metal;
    float specular;
    float glass;
    float diffuse;
    float coat;
    bool thin;
    float eta;
    float microfacetProbability = 0;

    __device__ static Vec3 mirrored(Vec3 direction) { return {direction.x, direction.y, -direction.z}; }

    __device__ void shareOutSamples() {
        float byCoat = coat > 0 ? coatAlbedo.at(outgoing.z) : 0;
        float byFacets = metal + glass + coat * byCoat;
        float byBase = diffuse * (1 - specular * byCoat) * largest(color);
        microfacetProbability =
            byBase > 0 ? fmaxf(byFacets / (byFacets + byBase), java::Bsdf::MIN_MICROFACET_PROBABILITY) : 1;
        if (coat > 0) {
            diffuse *= (1 - specular * byCoat) / (1 - specular * coatAlbedo.mean());
        }
    }

    __device__ FacetShares evaluateFresnel(float cosine) const {
        float grazing = fresnel::schlickWeight(cosine);
        float byGlass = 0;
        if (glass > 0) {
            float reflected = fresnel::dielectric(cosine, eta);
            byGlass = reflected < 1 ? specular * reflected : 1;
        }
        float untinted = metal * grazing + coat * blend(coatAlbedo.f0, 1, grazing) + glass * byGlass;
        return {splat(untinted) + color * (metal * (1 - grazing)), glass * (1 - byGlass)};
    }

    // Applies Smith masking-shadowing to a microfacet lobe. `probability` is the probability of choosing it among such
    // lobes.
    __device__ Scattering masked(float lobe, Vec3 incoming, Vec3 tint, float probability) const {
        float visible = 1 + ggx::smithLambda(outgoing.z, alpha);
        return {
            tint * (lobe / (visible + ggx::smithLambda(incoming.z, alpha))),
            microfacetProbability * probability * lobe / visible};
    }

    __device__ Scattering reflection(Vec3 incoming) const {
        Vec3 halfVector = unit(outgoing + incoming);
        FacetShares shares = evaluateFresnel(dot(outgoing, halfVector));
        float lobe = ggx::distribution(halfVector, alpha) / (4 * outgoing.z);
        return masked(lobe, incoming, shares.reflected, 1 - shares.refractionProbability());
    }

    // Thin-walled transmission: the reflection lobe, mirrored to the other side.
    __device__ Scattering passage(Vec3 incoming) const {
        Vec3 halfVector = unit(outgoing + mirrored(incoming));
        FacetShares shares = evaluateFresnel(dot(outgoing, halfVector));
        float lobe = ggx::distribution(halfVector, alpha) / (4 * outgoing.z);
        return masked(lobe, incoming, color * shares.refracted, shares.refractionProbability());
    }

    __device__ Scattering refraction(Vec3 incoming) const {
        Vec3 halfVector = unit(outgoing + incoming * eta) * (eta > 1 ? -1 : 1);
        float cosine = dot(outgoing, halfVector);
        float innerCosine = -dot(incoming, halfVector);
        if (!(halfVector.z > 0 && cosine > 0 && innerCosine > 0)) {
            return {};
        }
        FacetShares shares = evaluateFresnel(cosine);
        float spread = innerCosine - cosine / eta;
        float lobe = ggx::distribution(halfVector, alpha) * cosine * innerCosine / (outgoing.z * square(spread));
        // Refraction scales radiance by the square of the relative index.
        return masked(lobe, incoming, color * (shares.refracted / square(eta)), shares.refractionProbability());
    }
};
