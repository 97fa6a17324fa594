// Adds the light that rays bring to their samples.
#pragma once

#include "core/Scalars.cuh"
#include "shared/QueueStructs.cuh"

__device__ inline float powerHeuristic(float used, float other) { return 1 / (1 + square(other / used)); }

// Drops non-finite radiance, which would ruin the pixel. A sample has one ray in a wave, so no atomics are needed.
__device__ inline void addRadiance(const Wave& wave, const Path& path, Vec3 radiance, float clamp) {
    if (sum(radiance) < INF) {
        if (wave.bounces >= java::RadianceAccumulator::INDIRECT_BOUNCES) {
            radiance = largest(radiance) > clamp ? radiance * (clamp / largest(radiance)) : radiance;
            wave.samples[path.sample].indirect += wave.samples[path.sample].startsWide ? radiance : splat(0);
        }
        wave.samples[path.sample].radiance += radiance;
    }
}

// Adds the radiance that a path found, with its MIS weight against light sampling, which has this pdf for it.
__device__ inline void addWithMis(const Wave& wave, const Path& path, Vec3 radiance, float lightPdf, float clamp) {
    if (!(path.ignoresSmallLights && lightPdf > java::LightSample::SMALL_LIGHT_PDF)) {
        addRadiance(wave, path, radiance * path.weight * powerHeuristic(path.pdf, lightPdf), clamp);
    }
}
