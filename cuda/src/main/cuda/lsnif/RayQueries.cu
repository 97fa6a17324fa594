// Ray queries against one object, in its own space.

#include "bvh/TriangleTracer.cuh"
#include "lsnif/RayModelTracer.cuh"

extern "C" __global__ __launch_bounds__(BLOCK) void traceModel(
    const Model* model, const Ray* rays, int count, ModelHit* hits, int bytesPerWarp) {
    using java::WarpWork::TRACED_RAYS;
    int first = warpNumber() * TRACED_RAYS;
    auto load = [&](int index) { return ModelRay{rays[index], java::RayModelTracer::MEDIAN_THRESHOLD}; };
    int end = min(first + TRACED_RAYS, count);
    clearHits(first, end, hits);
    RayModelTracer(*model, 0, warpMemory(bytesPerWarp)).trace(first, end, load, true, hits);
}

extern "C" __global__ __launch_bounds__(BLOCK) void traceMesh(
    const ShadedMesh* shadedMesh, Bvh bvh, const Ray* rays, int count, ModelHit* hits) {
    int index = threadNumber();
    if (index >= count) {
        return;
    }
    Ray ray = rays[index];
    Hit hit = {};
    ModelHit answer = {INF};
    if (traceTriangles(*shadedMesh, bvh, {false, NONE, 0}, ray, hit)) {
        answer.distance = ray.maxDistance;
        Vec3 normal = SurfacePoint(shadedMesh->mesh, hit.triangle, hit.u, hit.v).normal;
        answer.normal = normal * -signOf(dot(normal, ray.direction));
    }
    hits[index] = answer;
}
