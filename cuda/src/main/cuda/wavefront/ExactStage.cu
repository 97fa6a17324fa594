// Stage 3: intersects rays with the exact objects, through two levels of BVHs.

#include "bvh/TriangleTracer.cuh"
#include "core/Threads.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

__device__ inline void traceHuge(
    const Scene& scene, const HugeTriangle& huge, const Wave& wave, int index, Ray& ray, Hit& hit) {
    const Path& path = wave.queue.paths[index];
    HugeHit met(huge, ray);
    if (!(met.distance > 0 && met.distance < ray.maxDistance && met.isInside())
        || (huge.placement == path.sourceInstance && huge.triangle == path.sourceTriangle)) {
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

extern "C" __global__ __launch_bounds__(BLOCK) void intersectExact(Scene scene, Wave wave) {
    int index = threadNumber();
    if (index >= wave.size) {
        return;
    }
    const RayQueue& queue = wave.queue;
    const Path& path = queue.paths[index];
    Ray ray = queue.rays[index];
    Hit hit = {NOTHING};
    for (int huge = 0; huge < scene.hugeCount; huge++) {
        traceHuge(scene, scene.hugeTriangles[huge], wave, index, ray, hit);
    }
    auto visit = [&](int instance) {
        const Placement& placement = placementOf(scene, instance);
        TriangleQuery query = {
            queue.shadows,
            instance == path.sourceInstance ? path.sourceTriangle : NONE,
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
        walkTiles(scene.tiles, scene.tiles.exact, {0, INFINITY}, ray, visit);
    }
    queue.rays[index].maxDistance = ray.maxDistance;
    queue.hits[index] = hit;
}
