// Samples emissive triangles: one in proportion to its power, and a point on it uniformly.
#pragma once

#include "light/Distribution.cuh"
#include "light/LightSample.cuh"
#include "shared/LightStructs.cuh"
#include "wavefront/Surface.cuh"

namespace meshLights {

// The pdf, per solid angle, of a point on an emitter. Choosing by power makes the triangle's area cancel.
__device__ inline float pdf(
    const MeshLights& lights, const Scene& scene, int id, int triangle, float cosine, float distance) {
    if (id >= scene.tiles.firstId) {
        TilePlace place = TilePlace::of(scene.tiles, id);
        if (max(abs(place.column), abs(place.row)) > java::MeshLights::SAMPLED_TILES) {
            return 0;
        }
    }
    double byArea = lights.brightness[numberOf(scene, id)][triangle] * lights.inversePower;
    return static_cast<float>(byArea * distance * distance) / fabsf(cosine);
}

__device__ inline LightSample sample(
    const MeshLights& lights, const Scene& scene, const Surface& receiver, float choice, UniformPair numbers) {
    int light = Distribution{lights.byPower, lights.count}.choose(choice);
    int triangle = lights.triangles[light];
    const Placement& placement = placementOf(scene, lights.placements[light]);
    float root = sqrtf(numbers.u);
    SurfacePoint point(placement.shadedMesh->mesh, triangle, root * (1 - numbers.v), root * numbers.v);
    RenderTriangle emitter = RenderTriangle::of(placement, point);
    emitter.moveBy(offsetOf(scene, lights.placements[light]));
    Vec3 towards = emitter.position - receiver.position;
    Vec3 gap = emitter.originTowards(-towards) - receiver.originTowards(towards);
    float distance = length(gap);
    Vec3 direction = gap / distance;
    MaterialPoint material(*placement.shadedMesh, triangle, point.corners);
    return {
        direction,
        material.emission() * material.opacity(),
        distance * java::LightSample::SHADOW_REACH,
        pdf(lights, scene, lights.placements[light], triangle, dot(emitter.faceNormal, direction), distance),
        true};
}

} // namespace meshLights
