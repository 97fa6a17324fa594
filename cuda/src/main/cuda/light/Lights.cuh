// Samples a scene's lights. Emissive meshes, environment map and punctual lights, where present, are equally likely.
#pragma once

#include "light/EnvironmentLight.cuh"
#include "light/MeshLights.cuh"
#include "light/PunctualLights.cuh"

// Returns false if there is no light to sample.
__device__ inline bool sampleLight(
    const Lights& lights,
    const Scene& scene,
    const Surface& receiver,
    float choice,
    UniformPair numbers,
    LightSample& sample) {
    // Each kind has a unit interval of this number: the meshes the first, and the punctual lights the last.
    float kind = choice * lights.kinds;
    if (lights.meshes && kind < 1) {
        sample = meshLights::sample(*lights.meshes, scene, receiver, kind, numbers);
    } else if (lights.punctual && kind >= lights.kinds - 1) {
        sample = punctualLights::sample(lights, receiver, numbers);
    } else if (lights.environment) {
        sample = environment::sample(*lights.environment, numbers);
        sample.radiance = sample.radiance * lights.environmentColor;
    } else {
        return false;
    }
    sample.pdf /= lights.kinds;
    return sample.pdf > 0 && sample.pdf < INFINITY;
}

// The environment's radiance for a ray that hits nothing, with the pdf of light sampling choosing its direction.
__device__ inline LightSample escapedLight(const Lights& lights, Vec3 direction) {
    if (!lights.environment) {
        return {direction, lights.environmentColor, INFINITY, 0, true};
    }
    LightSample found = environment::evaluate(*lights.environment, direction);
    found.radiance = found.radiance * lights.environmentColor;
    found.pdf /= lights.kinds;
    return found;
}

// The pdf, per solid angle, of light sampling choosing the point that a ray hit on an emissive triangle.
__device__ inline float lightPdf(
    const Lights& lights, const Scene& scene, const Hit& hit, float cosine, float distance) {
    if (!lights.meshes) {
        return 0;
    }
    return meshLights::pdf(*lights.meshes, scene, hit.instance, hit.triangle, cosine, distance) / lights.kinds;
}
