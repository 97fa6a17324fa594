// A direction towards a light, as seen from a surface.
#pragma once

#include "core/Vec3.cuh"

struct LightSample {
    Vec3 direction;
    Vec3 radiance;
    // How far a shadow ray has to be clear.
    float distance;
    // By solid angle, with the chance of choosing this light.
    float pdf;
    // False for a light that only such a sample can find.
    bool canBeHit;
};
