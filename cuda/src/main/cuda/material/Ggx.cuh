// The isotropic GGX microfacet distribution of width alpha, with Smith's height-correlated masking.
#pragma once

#include "core/Directions.cuh"

namespace ggx {

__device__ inline float alphaOf(float roughness) { return fmaxf(square(roughness), java::Ggx::MIN_ALPHA); }

// Written in the tangential components, which keep their precision in a narrow lobe.
__device__ inline float distribution(Vec3 halfVector, float alpha) {
    return INVERSE_PI / square((square(halfVector.x) + square(halfVector.y)) / alpha + square(halfVector.z) * alpha);
}

// Smith's lambda: the hidden area of facets over the visible, from a direction with this cosine.
__device__ inline float smithLambda(float cosine, float alpha) {
    return (sqrtf(1 + square(alpha) * fabsf((1 - square(cosine)) / square(cosine))) - 1) / 2;
}

// Samples the distribution of visible normals, or VNDF (Dupuy and Benyoub 2023, spherical caps).
__device__ inline Vec3 sampleVndf(Vec3 outgoing, float alpha, UniformPair numbers) {
    Vec3 stretch = {alpha, alpha, 1};
    Vec3 stretched = unit(outgoing * stretch);
    float height = (1 - numbers.u) * (1 + stretched.z) - stretched.z;
    return unit((ring(sqrtf(fmaxf(0, 1 - square(height))), height, numbers.v) + stretched) * stretch);
}

__device__ inline Vec3 reflect(Vec3 outgoing, Vec3 halfVector) {
    return halfVector * (2 * dot(outgoing, halfVector)) - outgoing;
}

} // namespace ggx
