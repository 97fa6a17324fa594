// Fresnel reflectance. Eta is the far side's index of refraction over the near side's.
#pragma once

#include "core/Scalars.cuh"

namespace fresnel {

__device__ inline float f0(float eta) { return square((eta - 1) / (eta + 1)); }

// The weight by which Schlick's approximation blends from F0 to 1.
__device__ inline float schlickWeight(float cosine) { return square(square(1 - cosine)) * (1 - cosine); }

// The cosine-weighted mean of Schlick's approximation.
__device__ inline float mean(float f0) { return blend(f0, 1, java::Fresnel::MEAN_SCHLICK_WEIGHT); }

// The cosine of the refracted ray; 0 for total internal reflection.
__device__ inline float refractedCosine(float cosine, float eta) {
    return sqrtf(fmaxf(0, 1 - (1 - square(cosine)) / square(eta)));
}

__device__ inline float dielectric(float cosine, float eta) {
    float refracted = refractedCosine(cosine, eta);
    float across = (cosine - eta * refracted) / (cosine + eta * refracted);
    float along = (eta * cosine - refracted) / (eta * cosine + refracted);
    return (square(across) + square(along)) / 2;
}

} // namespace fresnel
