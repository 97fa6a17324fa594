// Takes rays on through the clear panes that they have hit. A shadow ray is tinted by each. A path passes or stops at
// random, and then has the hit behind the pane and its own origin. Each stretch beyond a pane is a segment in another
// queue.

#include "material/ClearPane.cuh"
#include "wavefront/LampStage.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

__device__ inline float distanceAlong(const Ray& ray, Vec3 point) { return dot(point - ray.origin, ray.direction); }

// Weighs a ray of the wave at its own hit or at a segment's, and queues its next segment if it passes.
__device__ inline void passPane(
    const Scene& scene,
    const Wave& wave,
    int owner,
    const RayQueue& hits,
    int index,
    float uniform,
    const RayQueue& next) {
    Hit hit = hits.hits[index];
    if (hit.instance == NOTHING || placementOf(scene, hit.instance).radiant) {
        return;
    }
    Ray ray = hits.rays[index];
    Surface surface = findSurface(scene, hits, index);
    Vec3 tint = clearPane(scene, surface, ray.direction);
    if (!(largest(tint) > 0)) {
        return;
    }
    Path segment = hits.paths[index];
    Vec3& weight = wave.queue.paths[owner].weight;
    if (!wave.queue.shadows) {
        float passing = fminf(
            largest(tint),
            largest(surface.material->emission) > 0 ? java::PaneStage::MAX_PASSING_IF_GLOWING
                                                    : java::PaneStage::MAX_PASSING);
        if (uniform >= passing) {
            weight = weight / (1 - passing);
            return;
        }
        segment.paneUniform = uniform / passing;
        weight = weight / passing;
    }
    weight = weight * tint;
    segment.owner = owner;
    segment.sourceInstance = hit.instance;
    segment.sourceTriangle = hit.triangle;
    segment.leavesModel = surface.modelled;
    if (surface.modelled) {
        segment.lastSide = surface.sideTowards(ray.direction);
        segment.lastModelled = hit.instance;
    }
    segment.arrival =
        wave.bounces == 0 ? splat(0) : ray.direction * fminf(ray.maxDistance, java::RayQueue::MAX_SEGMENT_LENGTH);
    Vec3 origin = surface.position - surface.faceNormal * surface.clearance;
    float length = wave.queue.shadows ? fmaxf(0, segment.length - distanceAlong(wave.queue.rays[owner], origin)) : INF;
    append(next, {origin, ray.direction, length}, segment);
}

// Any hit ends a shadow ray, so one that may have met a pane is traced again, from near to far.
extern "C" __global__ __launch_bounds__(BLOCK, 2) void startSegments(Scene scene, Wave wave, RayQueue next) {
    int index = threadNumber();
    if (index >= wave.size || wave.queue.hits[index].instance == NOTHING) {
        return;
    }
    Path path = wave.queue.paths[index];
    const Hit& hit = wave.queue.hits[index];
    if (!wave.queue.shadows) {
        passPane(
            scene, wave, index, wave.queue, index, stratified(wave.samples[path.sample], wave.bounces, PANES).u, next);
    } else if (
        hit.triangle == PREDICTED
        || mayBeClearPane(materialOf(*placementOf(scene, hit.instance).shadedMesh, hit.triangle))) {
        path.owner = index;
        append(next, {wave.queue.rays[index].origin, wave.queue.rays[index].direction, path.length}, path);
    }
}

// Gives the wave's rays the hits of their segments. `panes` counts the segments before these.
extern "C" __global__ __launch_bounds__(BLOCK, 2) void followSegments(
    Scene scene, Lights lights, Wave wave, Wave segments, int panes, Shading shading, RayQueue next) {
    int index = threadNumber();
    if (index >= segments.size) {
        return;
    }
    const Path& segment = segments.queue.paths[index];
    Ray& ray = wave.queue.rays[segment.owner];
    float start = distanceAlong(ray, segments.queue.rays[index].origin);
    ray.maxDistance = start + segments.queue.rays[index].maxDistance;
    const Hit& hit = wave.queue.hits[segment.owner] = segments.queue.hits[index];
    if (!wave.queue.shadows) {
        if (hit.instance != NOTHING && hit.triangle == PREDICTED) {
            wave.queue.predicted[segment.owner] = segments.queue.predicted[index];
            wave.queue.predicted[segment.owner].distance += start;
        }
        addLampsAlong(lights, wave, segment.owner, start, shading);
    }
    if (panes < java::PaneStage::MAX_PANES) {
        passPane(scene, wave, segment.owner, segments.queue, index, segment.paneUniform, next);
    }
}
