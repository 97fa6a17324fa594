// Finds the face that lies back to back with one that a ray has hit, since rounding decides which of the two a ray
// meets.
#pragma once

#include "wavefront/ExactTracer.cuh"

// The hit on that face, which is on nothing if there is none.
__device__ inline Hit findCoincident(const Scene& scene, const Wave& wave, int index, const Surface& surface) {
    const Hit& hit = wave.queue.hits[index];
    if (hit.triangle == PREDICTED) {
        return {NOTHING};
    }
    float reach = java::CoincidentFaces::REACH * surface.clearance;
    Vec3 frontNormal = surface.front ? surface.faceNormal : -surface.faceNormal;
    Ray probe = {surface.position - frontNormal * reach, frontNormal, 2 * reach};
    Hit found = traceExact(scene, wave, index, hit, probe);
    if (found.instance == NOTHING) {
        return found;
    }
    Surface other = Surface::onTriangle(scene, found, probe);
    return other.front && dot(other.faceNormal, frontNormal) < java::CoincidentFaces::MAX_COSINE ? found : Hit{NOTHING};
}
