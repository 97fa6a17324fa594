// A directional light: a uniform disc in the sky, or a single direction.
#pragma once

#include "light/Lamps.cuh"

__device__ inline float pdfOf(const Sun& sun) { return sun.versine > 0 ? 1 / (2 * PI * sun.versine) : 1; }

__device__ inline bool covers(const Sun& sun, Vec3 direction) {
    return dot(direction - sun.direction, direction - sun.direction) < 2 * sun.versine;
}

__device__ inline LightSample sampleSun(const Sun& sun, UniformPair numbers) {
    return {
        Basis(sun.direction).toWorld(uniformCone(sun.versine, numbers)),
        sun.radiance,
        INF,
        pdfOf(sun),
        sun.versine > 0};
}
