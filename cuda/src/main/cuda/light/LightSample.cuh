// A direction towards a light, as seen from a surface.
#pragma once

#include "wavefront/Surface.cuh"

struct LightSample {
    Vec3 direction;
    Vec3 radiance;
    // The length of the shadow ray.
    float distance;
    // Per solid angle, times the probability of this light among its kind.
    float pdf;
    // False for a delta light, which BSDF sampling cannot hit.
    bool canBeHit;

    // Makes the power heuristic allow for another sampler of the same light, which has this pdf.
    __device__ void shareWith(float otherPdf) {
        float factor = sqrtf(1 + square(otherPdf / pdf));
        pdf *= factor;
        radiance = radiance / factor;
    }
};

__device__ inline bool isTransmissive(const Material& material) { return material.transmission > 0; }

// Zero for a surface that takes light from both sides.
__device__ inline Vec3 receivingNormal(const Surface& receiver) {
    return isTransmissive(*receiver.material) ? splat(0) : receiver.normal;
}
