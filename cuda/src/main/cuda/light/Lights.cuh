// All of a scene's lights. Each kind that is worth aiming at gets an equal share of the samples.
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
    // The kinds take a unit each of this number: the meshes the first, and the punctual lights the last.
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

// What a ray finds when it hits nothing, with the density of sampling its direction.
__device__ inline LightSample escapedLight(const Lights& lights, Vec3 direction) {
    if (!lights.environment) {
        return {direction, lights.environmentColor, INFINITY, 0, true};
    }
    LightSample found = environment::evaluate(*lights.environment, direction);
    found.radiance = found.radiance * lights.environmentColor;
    found.pdf /= lights.kinds;
    return found;
}

// The density of sampling the point of a glowing triangle that a ray hit at this cosine and distance.
__device__ inline float lightDensityOf(
    const Lights& lights, const Scene& scene, const Hit& hit, float cosine, float distance) {
    if (!lights.meshes) {
        return 0;
    }
    return meshLights::pdf(*lights.meshes, scene, hit.instance, hit.triangle, cosine, distance) / lights.kinds;
}
