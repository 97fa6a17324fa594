// The fibres of cloth: the Charlie distribution (Estevez and Kulla 2017) with Ashikhmin's visibility term. Where that
// would reflect more light than arrives, it is scaled down.
#pragma once

#include "material/AlbedoTable.cuh"
#include "material/Lobe.cuh"

class SheenLobe : public Lobe {
public:
    // Returns the weight with which to sample it.
    __device__ float set(const AlbedoTables& tables, Vec3 sheenColor, float roughness, Vec3 viewer) {
        strength = largest(sheenColor);
        if (strength == 0) {
            return 0;
        }
        outgoing = viewer;
        exponent = 1 / square(fmaxf(roughness, java::SheenLobe::MIN_ROUGHNESS));
        albedo.moveTo(tables.sheen, roughness, 0);
        float reflected = albedo.at(0, outgoing.z);
        color = sheenColor / fmaxf(reflected, 1);
        return strength * clamp(reflected, java::SheenLobe::MIN_SAMPLED_ALBEDO, 1.0f);
    }

    // The share of light that passes it, at a cosine of either sign.
    __device__ float transmittance(float cosine) const {
        return strength > 0 ? 1 - strength * fminf(albedo.at(0, cosine), 1) : 1;
    }

    __device__ bool sample(UniformPair numbers, Vec3& incoming) const {
        incoming = ring(sqrtf(1 - square(numbers.u)), numbers.u, numbers.v);
        return incoming.z > 0;
    }

    __device__ Scattering evaluate(Vec3 incoming) const {
        if (probability == 0 || !(incoming.z > 0)) {
            return {};
        }
        Vec3 both = outgoing + incoming;
        float power = limitedExp(exponent / 2 * logf((square(both.x) + square(both.y)) / dot(both, both)));
        float lobe = (2 + exponent) * power * incoming.z / (8 * PI * (both.z - outgoing.z * incoming.z));
        return {color * (lobe / fmaxf(albedo.at(0, incoming.z), 1)), probability * INVERSE_PI / 2};
    }

private:
    AlbedoTable<java::SheenLobe::NODES, 1, 1> albedo;
    Vec3 color = {};
    Vec3 outgoing = {};
    float exponent = 0;
    float strength = 0;
};
