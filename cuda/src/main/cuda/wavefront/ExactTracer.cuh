// Intersects one ray with the exact objects, through two levels of BVHs.
#pragma once

#include "bvh/TriangleTracer.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

__device__ inline void traceHuge(
    const Scene& scene, const HugeTriangle& huge, const Wave& wave, int index, const Hit& source, Ray& ray, Hit& hit) {
    HugeHit met(huge, ray);
    if (!(met.distance > 0 && met.distance < ray.maxDistance && met.isInside())
        || (huge.placement == source.instance && huge.triangle == source.triangle)) {
        return;
    }
    const ShadedMesh& shadedMesh = *scene.placements[huge.placement].shadedMesh;
    if (!shadedMesh.hasAlpha
        || toUnit(combine(passingKey(wave, index, huge.placement), huge.triangle))
            < MaterialPoint(shadedMesh, huge.triangle, met.corners(shadedMesh.mesh, huge.triangle)).opacity()) {
        ray.maxDistance = met.distance;
        hit = {huge.placement, huge.triangle, static_cast<float>(met.u), static_cast<float>(met.v)};
    }
}

// Shortens the ray to its hit. It has the random numbers of one of the wave's rays, and skips the source's triangle.
__device__ inline Hit traceExact(const Scene& scene, const Wave& wave, int index, const Hit& source, Ray& ray) {
    const RayQueue& queue = wave.queue;
    Hit hit = {NOTHING};
    for (int huge = 0; huge < scene.hugeCount; huge++) {
        traceHuge(scene, scene.hugeTriangles[huge], wave, index, source, ray, hit);
    }
    auto visit = [&](int instance) {
        const Placement& placement = placementOf(scene, instance);
        TriangleQuery query = {
            queue.shadows,
            instance == source.instance ? source.triangle : NONE,
            placement.shadedMesh->hasAlpha ? passingKey(wave, index, instance) : 0};
        Ray objectRay = inObjectSpace(scene, instance, ray);
        auto isHuge = [&](int triangle) { return findHuge(scene, instance, triangle) != nullptr; };
        if (!traceTriangles(*placement.shadedMesh, scene.bvhs[placement.exactShape], query, objectRay, hit, isHuge)) {
            return true;
        }
        hit.instance = instance;
        ray.maxDistance = objectRay.maxDistance;
        return !queue.shadows;
    };
    walk(scene.exactLevel, ray, visit);
    if (!queue.shadows || hit.instance == NOTHING) {
        walkTiles(scene.tiles, scene.tiles.exact, {0, INF}, ray, visit);
    }
    return hit;
}
