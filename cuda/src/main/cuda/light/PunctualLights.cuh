// Samples point, spot and directional lights: a group of them uniformly, and then one light of the group in proportion
// to its unshadowed contribution.
#pragma once

#include "light/LightSample.cuh"
#include "shared/LightStructs.cuh"
#include "wavefront/Surface.cuh"

namespace punctualLights {

// The result's radiance field holds irradiance, and its pdf field the light's unnormalized weight in its group.
__device__ inline LightSample shine(const PunctualLight& light, const Surface& receiver) {
    LightSample sample = {-light.axis, light.strength, INFINITY, 0, false};
    if (!light.directional) {
        Vec3 gap = light.position - receiver.originTowards(light.position - receiver.position);
        float distance = fmaxf(length(gap), 1e-15f);
        sample.direction = gap / distance;
        sample.distance = distance * java::LightSample::SHADOW_REACH;
        float cone = clamp(light.coneOffset - dot(light.axis, sample.direction) * light.coneScale, 0.0f, 1.0f);
        float window = fmaxf(0, 1 - square(square(distance / light.range)));
        sample.radiance = light.strength * (square(cone) * window / square(distance));
    }
    float cosine = dot(receiver.normal, sample.direction);
    sample.pdf = largest(sample.radiance) * (receiver.material->transmission > 0 ? 1 : fmaxf(cosine, 0));
    return sample;
}

__device__ inline LightSample sample(const Lights& lights, const Surface& receiver, UniformPair numbers) {
    int groups = ceilDiv(lights.punctualCount, java::LightSample::CANDIDATES);
    int group = min(static_cast<int>(numbers.u * groups), groups - 1);
    float total = 0;
    for (int light = group; light < lights.punctualCount; light += groups) {
        total += shine(lights.punctual[light], receiver).pdf;
    }
    LightSample chosen = {};
    float running = 0;
    for (int light = group; light < lights.punctualCount && running <= numbers.v * total; light += groups) {
        chosen = shine(lights.punctual[light], receiver);
        running += chosen.pdf;
    }
    chosen.pdf = chosen.pdf / total / groups;
    return chosen;
}

} // namespace punctualLights
