// What the glass that a path is inside leaves of its light (Beer's law).
#pragma once

#include "core/Scalars.cuh"
#include "shared/SceneStructs.cuh"
#include "shared/ShadingStructs.cuh"

// Along a ray that leaves a sample's last hit. A ray that never ends has left through a hole.
__device__ inline Vec3 transmittanceAlong(const Glass& glass, int sample, Vec3 direction, float distance) {
    if (!glass.media) {
        return splat(1);
    }
    const Media& media = glass.media[sample];
    bool crosses = dot(direction, media.crossing) > 0;
    int depth = crosses ? media.beyondDepth : media.insideDepth;
    if (depth == 0 || !(distance < INF)) {
        return splat(1);
    }
    const Volume& volume =
        glass.bodies[(2ll * sample + crosses) * java::MediumTracker::MAX_DEPTH + depth - 1].material->volume;
    float lengths = distance / volume.attenuationDistance;
    Vec3 color = volume.attenuationColor;
    return {powf(color.x, lengths), powf(color.y, lengths), powf(color.z, lengths)};
}
