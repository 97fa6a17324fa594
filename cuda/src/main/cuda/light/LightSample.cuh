// A direction towards a light, as seen from a surface.
#pragma once

#include "core/Vec3.cuh"

struct LightSample {
    Vec3 direction;
    Vec3 radiance;
    // The length of the shadow ray.
    float distance;
    // Per solid angle, including the probability of choosing this light.
    float pdf;
    // False for a delta light, which BSDF sampling cannot hit.
    bool canBeHit;
};
