// The light that bounces between facets before it leaves, as a wide and reciprocal lobe (Kulla and Conty 2017).
// `facets` is a MicrofacetAlbedo or a GlassLoss, and the same in every call.
#pragma once

#include "material/Fresnel.cuh"
#include "material/Lobe.cuh"

class MultipleScatteringLobe : public Lobe {
public:
    // Returns the lobe's albedo in its brightest channel.
    template <class EnergyLoss>
    __device__ float setMetal(const EnergyLoss& facets, Vec3 outgoing, float metal, Vec3 color) {
        float meanLoss = facets.meanLoss(true);
        Vec3 mean = {fresnel::mean(color.x), fresnel::mean(color.y), fresnel::mean(color.z)};
        Vec3 albedo = mean * mean / (splat(1) - mean * meanLoss) * ((1 - meanLoss) * metal * facets.loss(outgoing));
        reflected = albedo / meanLoss;
        return largest(albedo);
    }

    // The same for glass. For a thin sheet, eta is 1. `passed` is the share that a facet passes on average.
    template <class EnergyLoss>
    __device__ float setGlass(
        const EnergyLoss& facets, Vec3 outgoing, float glass, Vec3 color, float eta, float passed) {
        float near = facets.meanLoss(true);
        float far = facets.meanLoss(false) * square(eta);
        // For reciprocity, as much of this light has to cross in one direction as in the other.
        transmissionProbability = passed * fminf(1, far / near);
        float albedo = glass * facets.loss(outgoing);
        reflected = splat(albedo * (1 - transmissionProbability) / near);
        transmitted = color * (albedo * transmissionProbability / far);
        return albedo;
    }

    __device__ bool sample(float choice, UniformPair numbers, Vec3& incoming) const {
        incoming = cosineHemisphere(numbers);
        incoming.z *= choice < transmissionProbability ? -1 : 1;
        return true;
    }

    template <class EnergyLoss>
    __device__ Scattering evaluate(const EnergyLoss& facets, Vec3 incoming) const {
        float share = probability * (incoming.z > 0 ? 1 - transmissionProbability : transmissionProbability);
        if (share == 0) {
            return {};
        }
        float lambert = fabsf(incoming.z) * INVERSE_PI;
        return {(incoming.z > 0 ? reflected : transmitted) * (facets.loss(incoming) * lambert), share * lambert};
    }

private:
    Vec3 reflected = {};
    Vec3 transmitted = {};
    float transmissionProbability = 0;
};
