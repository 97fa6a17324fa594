// Ray queries against one object, in its own space.

#include "bvh/TriangleTracer.cuh"
#include "lsnif/RayModelTracer.cuh"

template <int MAX_WIDTH>
__device__ inline void traceModel(const Model& model, const Ray* rays, int count, ModelHit* hits) {
    WarpRays own(blockIdx.x * java::BlockWork::TRACED_RAYS, count);
    auto load = [&](int index) { return ModelRay{rays[index], java::RayModelTracer::MEDIAN_THRESHOLD}; };
    own.clearHits(hits);
    RayModelTracer<MAX_WIDTH>(model, 0).traceVoxels(own, load, true, hits);
}

#define TRACE_MODEL(MAX_WIDTH)                                                                             \
    extern "C" __global__ __launch_bounds__(BLOCK, RESIDENT_BLOCKS<MAX_WIDTH>) void traceModel##MAX_WIDTH( \
        const Model* model, const Ray* rays, int count, ModelHit* hits) {                                  \
        traceModel<MAX_WIDTH>(*model, rays, count, hits);                                                  \
    }

TRACE_MODEL(32)
TRACE_MODEL(64)
TRACE_MODEL(256)

extern "C" __global__ __launch_bounds__(BLOCK, 4) void traceMesh(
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
