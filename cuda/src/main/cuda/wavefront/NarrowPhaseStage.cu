// Stage 6: one launch traces all pairs through their models, each block taking a run of one model's pairs. A second
// launch gives each ray the nearest of its hits.

#include "lsnif/RayModelTracer.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

// A key for atomicMin: the distance, whose bits sort as it does, and then the instance, so that ties do not depend on
// the order of the threads.
__device__ inline unsigned long long rankOf(float distance, int instance) {
    return static_cast<unsigned long long>(__float_as_uint(distance)) << 32 | static_cast<unsigned>(instance);
}

// Finds this block's model by binary search. Returns modelCount for a spare block.
__device__ inline int modelOfBlock(const SortedPairs& sorted, int modelCount) {
    int low = 0;
    for (int high = modelCount; low < high;) {
        int middle = (low + high + 1) / 2;
        if (sorted.firstBlocks[middle] <= static_cast<int>(blockIdx.x)) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return low;
}

// Each part gets its own random bits, or a ray that passes one part would tend to pass all.
__device__ inline unsigned passingKey(const Wave& wave, Pair pair, int part) {
    unsigned key = passingKey(wave, pair.ray, pair.instance);
    return part == 0 ? key : combine(key, ~part);
}

// Whether a model's triangles have a single material of uniform colour.
__device__ inline bool isPlain(const ShadedMesh& shadedMesh, const Model& model) {
    return model.network.architecture.materials == 1 && !shadedMesh.hasVertexColors
        && !shadedMesh.materials[model.slots[0]].baseColorTexture;
}

// In hair or foliage, a model predicts the mean of many normals. Adding a random point of a sphere restores the spread.
__device__ inline Vec3 scatterNormal(const Model& model, Vec3 normal, unsigned key) {
    float spread = fminf(1, model.normalDegrees / java::NeuralModel::COSINE_LOBE_MEDIAN_DEGREES);
    Vec3 scattered = normal + uniformSphere({toUnit(combine(key, 0)), toUnit(combine(key, 1))}) * spread;
    return normalize(scattered) ? scattered : normal;
}

template <int MAX_WIDTH>
__device__ inline void intersectModels(
    const Scene& scene, const Wave& wave, const SortedPairs& sorted, unsigned long long* nearestOfRay) {
    int shape = modelOfBlock(sorted, scene.modelCount);
    if (shape == scene.modelCount) {
        return;
    }
    const Proxy& proxy = scene.proxies[shape];
    WarpRays own(
        sorted.firstPairs[shape] + (blockIdx.x - sorted.firstBlocks[shape]) * java::BlockWork::TRACED_RAYS,
        sorted.firstPairs[shape + 1]);
    own.clearHits(sorted.hits);
    for (int part = 0; part < proxy.partCount; part++) {
        const Model& model = proxy.parts[part];
        auto load = [&](int index) {
            Pair pair = sorted.pairs[index];
            const Path& path = wave.queue.paths[pair.ray];
            const Placement& placement = placementOf(scene, pair.instance);
            Ray ray = transform(model.toModel, inObjectSpace(scene, pair.instance, wave.queue.rays[pair.ray]));
            ray.maxDistance = fminf(ray.maxDistance, sorted.hits[index].distance);
            int side = pair.instance == path.lastModelled ? path.lastSide : 0;
            if (!(side != 0 && path.leavesModel) && model.distances.entries) {
                Vec3 arrival = transformDirection(model.toModel, transformDirection(placement.toObject, path.arrival));
                side = arrivalSide(model.distances, ray.origin, arrival, side);
            }
            return ModelRay{
                ray,
                model.porous ? toUnit(passingKey(wave, pair, part)) : java::RayModelTracer::MEDIAN_THRESHOLD,
                side,
                !wave.queue.shadows && path.diffused && isPlain(*placement.shadedMesh, model)};
        };
        RayModelTracer<MAX_WIDTH> tracer(model, part);
        if (model.distances.entries) {
            tracer.traceSurface(own, load, !wave.queue.shadows, sorted.hits);
        } else {
            tracer.traceVoxels(own, load, !wave.queue.shadows, sorted.hits);
        }
        __syncwarp();
    }
    for (int index = own.first + lane(); index < own.end; index += WARP) {
        float distance = sorted.hits[index].distance;
        if (distance < INF) {
            atomicMin(&nearestOfRay[sorted.pairs[index].ray], rankOf(distance, sorted.pairs[index].instance));
        }
    }
}

#define INTERSECT_MODELS(MAX_WIDTH)                                                                             \
    extern "C" __global__ __launch_bounds__(BLOCK, RESIDENT_BLOCKS<MAX_WIDTH>) void intersectModels##MAX_WIDTH( \
        Scene scene, Wave wave, SortedPairs sorted, unsigned long long* nearestOfRay) {                         \
        intersectModels<MAX_WIDTH>(scene, wave, sorted, nearestOfRay);                                          \
    }

INTERSECT_MODELS(32)
INTERSECT_MODELS(64)
INTERSECT_MODELS(256)

extern "C" __global__ __launch_bounds__(BLOCK) void keepNearest(
    Scene scene, Wave wave, SortedPairs sorted, int size, const unsigned long long* nearestOfRay) {
    if (threadNumber() >= size) {
        return;
    }
    Pair pair = sorted.pairs[threadNumber()];
    if (nearestOfRay[pair.ray] != rankOf(sorted.hits[threadNumber()].distance, pair.instance)) {
        return;
    }
    wave.queue.hits[pair.ray] = {pair.instance, PREDICTED};
    if (!wave.queue.shadows) {
        ModelHit hit = sorted.hits[threadNumber()];
        const Model& model = scene.proxies[placementOf(scene, pair.instance).shape].parts[hit.part];
        if (model.porous) {
            hit.normal = scatterNormal(model, hit.normal, passingKey(wave, pair, hit.part));
        }
        hit.normal = transformTransposed(model.toModel, hit.normal);
        wave.queue.predicted[pair.ray] = hit;
    }
}
