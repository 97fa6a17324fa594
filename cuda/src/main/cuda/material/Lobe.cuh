// What the terms of a Bsdf share. Directions are local, with Z along the shading normal.
#pragma once

#include "core/Directions.cuh"

// The BSDF times the cosine of the incoming direction, and that direction's pdf per solid angle.
struct Scattering {
    Vec3 value;
    float pdf;

    __device__ void operator+=(Scattering term) {
        value += term.value;
        pdf += term.pdf;
    }
};

// Each lobe has `sample`, which returns false if it finds no direction, and `evaluate`, whose pdf includes this.
struct Lobe {
    // The probability that the BSDF samples this lobe.
    float probability = 0;
};

// Mirrors a direction in the plane that has this unit normal.
__device__ inline Vec3 mirror(Vec3 direction, Vec3 normal) { return direction - normal * (2 * dot(direction, normal)); }

// The roughness that a lobe gets for its own.
__device__ inline float regularize(float roughness, bool regularized) {
    return regularized ? fmaxf(roughness, java::Bsdf::BLURRED_ROUGHNESS) : roughness;
}
