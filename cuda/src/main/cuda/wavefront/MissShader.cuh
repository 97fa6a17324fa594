// Adds the light of the environment and of suns to a path that hit nothing.
#pragma once

#include "light/LightSelector.cuh"
#include "wavefront/RadianceAccumulator.cuh"

__device__ inline void shadeMiss(
    const Lights& lights, const Wave& wave, const Path& path, Vec3 direction, float clamp) {
    LightSample sky = environmentAlong(lights, direction);
    if (lights.backdrop && wave.bounces == 0) {
        sky.radiance = environment::evaluate(*lights.backdrop, direction).radiance * lights.environmentColor;
    }
    // The power heuristic sums the squares of the two ways to sample the environment.
    addWithMis(wave, path, sky.radiance, sqrtf(square(sky.pdf) + square(path.portalPdf)), clamp);
    for (int number = 0; number < lights.sunCount; number++) {
        const Sun& sun = lights.suns[number];
        if (covers(sun, direction) && (sun.seenByCamera || wave.bounces > 0)) {
            addWithMis(wave, path, sun.radiance, pdfOf(sun), clamp);
        }
    }
}
