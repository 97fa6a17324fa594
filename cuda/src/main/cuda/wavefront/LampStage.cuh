// Adds the light of the lamps with a radius that paths pass through.
#pragma once

#include "core/Threads.cuh"
#include "light/Lamps.cuh"
#include "wavefront/Absorption.cuh"
#include "wavefront/RadianceAccumulator.cuh"

// For the part of a path's ray that starts at this distance. The camera sees no lamp.
__device__ inline void addLampsAlong(
    const Lights& lights, const Wave& wave, int index, float from, const Shading& shading) {
    if (lights.lamps && lights.lamps->haveSize && wave.bounces > 0) {
        const Path& path = wave.queue.paths[index];
        lamps::findAlong(
            *lights.lamps, wave.queue.rays[index], from, path, [&](Vec3 radiance, float distance, float pdf) {
                Vec3 left = transmittanceAlong(shading.glass, path.sample, wave.queue.rays[index].direction, distance);
                addWithMis(wave, path, radiance * left, pdf, shading.clamp);
            });
    }
}

extern "C" __global__ __launch_bounds__(BLOCK) void addLamps(Lights lights, Wave wave, Shading shading) {
    int index = threadNumber();
    if (index < wave.size) {
        addLampsAlong(lights, wave, index, 0, shading);
    }
}
