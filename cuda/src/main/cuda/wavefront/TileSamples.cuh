// A sample's random numbers. They are those of the CPU, so that the two back ends share their noise.
#pragma once

#include "shared/QueueStructs.cuh"
#include "wavefront/Sobol.cuh"

using java::TileSamples::CHOICES, java::TileSamples::LIGHT, java::TileSamples::SCATTERING, java::TileSamples::ROULETTE,
    java::TileSamples::LIGHT_KIND, java::TileSamples::GUIDE, java::TileSamples::PANES, java::TileSamples::WAVELENGTH,
    java::TileSamples::PATH_PASSING, java::TileSamples::SHADOW_PASSING, java::TileSamples::PURPOSES;

__device__ inline unsigned keyOf(const Sample& sample, int bounces, int purpose) {
    return combine(sample.pixelKey + bounces * PURPOSES * GOLDEN_RATIO, purpose);
}

__device__ inline UniformPair stratified(const Sample& sample, int bounces, int purpose) {
    return sobol::draw(keyOf(sample, bounces, purpose), sample.number);
}

__device__ inline float independent(const Sample& sample, int bounces, int purpose) {
    return toUnit(combine(keyOf(sample, bounces, purpose), sample.number));
}

// Random bits for the stochastic test of whether a ray passes a partly opaque surface. They differ for each instance.
__device__ inline unsigned passingKey(const Wave& wave, int ray, int instance) {
    const Sample& sample = wave.samples[wave.queue.paths[ray].sample];
    unsigned key = keyOf(sample, wave.bounces, wave.queue.shadows ? SHADOW_PASSING : PATH_PASSING);
    return combine(combine(key, instance), sample.number);
}
