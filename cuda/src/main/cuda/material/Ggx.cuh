// The GGX microfacet distribution, with Smith's height-correlated masking.
#pragma once

#include "core/Directions.cuh"

struct Ggx {
    // The widths along X and Y, and 1.
    Vec3 stretch;

    __device__ static Ggx of(float roughnessX, float roughnessY) {
        using java::Ggx::MIN_ALPHA;
        return {{fmaxf(square(roughnessX), MIN_ALPHA), fmaxf(square(roughnessY), MIN_ALPHA), 1}};
    }

    // Written in the tangential components, which keep their precision in a narrow lobe.
    __device__ float distribution(Vec3 halfVector) const {
        Vec3 slope = halfVector / stretch;
        return INVERSE_PI / (stretch.x * stretch.y * square(dot(slope, slope)));
    }

    // Smith's lambda: the hidden area of facets over the visible, from a direction on either side.
    __device__ float smithLambda(Vec3 direction) const {
        return (length(direction * stretch) / fabsf(direction.z) - 1) / 2;
    }

    // The share of the facets that the viewer sees which the light reaches too.
    __device__ float unshadowed(Vec3 outgoing, Vec3 incoming) const {
        float visible = 1 + smithLambda(outgoing);
        return visible / (visible + smithLambda(incoming));
    }

    // The pdf of the normals that sampleVndf draws, over the cosine between the normal and the viewer.
    __device__ float visibleDensity(Vec3 outgoing, Vec3 halfVector) const {
        return distribution(halfVector) / (outgoing.z * (1 + smithLambda(outgoing)));
    }

    // Samples the distribution of visible normals, or VNDF (Dupuy and Benyoub 2023, spherical caps).
    __device__ Vec3 sampleVndf(Vec3 outgoing, UniformPair numbers) const {
        Vec3 stretched = unit(outgoing * stretch);
        float height = (1 - numbers.u) * (1 + stretched.z) - stretched.z;
        return unit((ring(sqrtf(fmaxf(0, 1 - square(height))), height, numbers.v) + stretched) * stretch);
    }

    __device__ static Vec3 reflect(Vec3 outgoing, Vec3 halfVector) {
        return halfVector * (2 * dot(outgoing, halfVector)) - outgoing;
    }
};
