// The reflectance of a surface under a thin film (Belcour and Barla 2017). ThinFilm.java explains the terms.
#pragma once

#include "material/Fresnel.cuh"
#include "shared/SceneStructs.cuh"

struct ThinFilm {
    float ior;
    float thickness;
    // How much of the surface it covers.
    float coverage;

    __device__ static ThinFilm of(const Iridescence& film, const LayerFactors& factors) {
        float thickness = blend(film.thicknessMinimum, film.thicknessMaximum, factors.filmThickness);
        return {film.ior, thickness, thickness > 0 ? film.factor * factors.iridescence : 0};
    }

    // Blends a reflectance with that of the film over a base of this F0. The cosine is outside the film.
    __device__ Vec3 cover(Vec3 reflectance, Vec3 f0, float cosine) const {
        return coverage == 0 ? reflectance : reflectance + (over(f0, cosine) - reflectance) * coverage;
    }

private:
    __device__ Vec3 over(Vec3 f0, float cosine) const {
        float inside = fresnel::refractedCosine(cosine, ior);
        float atTop = blend(fresnel::f0(ior), 1, fresnel::schlickWeight(cosine));
        Vec3 firstOrder = interference(2 * ior * thickness * inside);
        Vec3 secondOrder = interference(4 * ior * thickness * inside);
        auto airySum = [&](int channel) {
            float amplitude = sqrtf(fminf(f0[channel], 0.9999f));
            float baseIor = (1 + amplitude) / (1 - amplitude);
            float bottom = blend(fresnel::f0(baseIor / ior), 1, fresnel::schlickWeight(inside));
            float roundTrip = fminf(atTop * bottom, 0.9999f);
            float returned = square(1 - atTop) * bottom / (1 - roundTrip);
            float step = copysignf(sqrtf(roundTrip), ior - baseIor);
            float waves = step * (firstOrder[channel] + step * secondOrder[channel]);
            return clamp(atTop + returned + 2 * (returned - (1 - atTop)) * waves, 0.0f, 1.0f);
        };
        return {airySum(0), airySum(1), airySum(2)};
    }

    __device__ static Vec3 interference(float path) {
        auto wave = [&](float area, float waveNumber, float variance) {
            return area * cosTurns(waveNumber * path) * limitedExp(-variance * square(2 * PI * path));
        };
        Vec3 xyz = {
            wave(0.8466f, 1.6810e-3f, 4.3278e-9f) + wave(0.1539f, 2.2399e-3f, 4.5282e-9f),
            wave(1.0002f, 1.7953e-3f, 9.3046e-9f),
            wave(1.0011f, 2.2084e-3f, 6.6121e-9f)};
        return {
            dot(xyz, {3.2404542f, -1.5371385f, -0.4985314f}),
            dot(xyz, {-0.9692660f, 1.8760108f, 0.0415560f}),
            dot(xyz, {0.0556434f, -0.2040259f, 1.0572252f})};
    }
};
