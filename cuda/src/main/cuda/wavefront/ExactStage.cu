// Stage 3: intersects rays with the exact objects, through two levels of BVHs.

#include "bvh/TriangleTracer.cuh"
#include "core/Threads.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

extern "C" __global__ __launch_bounds__(BLOCK) void intersectExact(Scene scene, Wave wave) {
    int index = threadNumber();
    if (index >= wave.size) {
        return;
    }
    const RayQueue& queue = wave.queue;
    const Path& path = queue.paths[index];
    Ray ray = queue.rays[index];
    Hit hit = {NOTHING};
    auto visit = [&](int instance) {
        const Placement& placement = placementOf(scene, instance);
        TriangleQuery query = {
            queue.shadows,
            instance == path.sourceInstance ? path.sourceTriangle : NONE,
            placement.skin->hasHoles ? passingKey(wave, index, instance) : 0};
        Ray objectRay = inObjectSpace(scene, instance, ray);
        if (!traceTriangles(*placement.skin, scene.bvhs[placement.exactShape], query, objectRay, hit)) {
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
