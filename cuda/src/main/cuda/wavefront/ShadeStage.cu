// Stage 2: adds the emission that each path hit, then queues a shadow ray (next-event estimation) and the path's next
// ray. Light and BSDF sampling are combined by MIS, with the power heuristic (Veach and Guibas 1995).

#include "core/Threads.cuh"
#include "light/Lights.cuh"
#include "material/ClearPane.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

using java::RadianceAccumulator::INDIRECT_BOUNCES, java::RayQueue::MAX_SEGMENT_LENGTH,
    java::ScatterBlock::ROULETTE_START_BOUNCE, java::ScatterBlock::ROULETTE_THROUGHPUT,
    java::ScatterBlock::WIDE_LOBE_PDF;

__device__ inline float powerHeuristic(float used, float other) { return 1 / (1 + square(other / used)); }

// A path at its current hit.
struct PathVertex {
    Path path;
    Hit hit;
    Vec3 arrival;
    Surface surface;
    Basis basis;
    Bsdf bsdf;

    __device__ void queueShadowRay(const LightSample& light, const RayQueue& shadows) const {
        Vec3 local = basis.toLocal(light.direction);
        Scattering scattering = bsdf.evaluate(local);
        if (scattering.pdf > 0 && sidesAgree(light.direction, local)) {
            float misWeight = light.canBeHit ? powerHeuristic(light.pdf, scattering.pdf) : 1;
            Vec3 radiance = scattering.value * path.weight * light.radiance * (misWeight / light.pdf);
            if (sum(radiance) > 0) {
                queue(light.direction, light.distance, radiance, 0, shadows);
            }
        }
    }

    __device__ void queueNextRay(Vec3 local, float roulette, bool mayEnd, const RayQueue& nextPaths) const {
        Scattering scattering = bsdf.evaluate(local);
        Vec3 direction = basis.toWorld(local);
        if (!(scattering.pdf > 0) || !sidesAgree(direction, local)) {
            return;
        }
        Vec3 throughput = scattering.value * path.weight / scattering.pdf;
        float survival = largest(throughput) / ROULETTE_THROUGHPUT;
        if (mayEnd && survival < 1) {
            if (roulette >= survival) {
                return;
            }
            throughput = throughput / survival;
        }
        if (survival > 0) {
            queue(direction, INFINITY, throughput, scattering.pdf, nextPaths);
        }
    }

private:
    // Light must not leak through a surface where its shading normal disagrees with its triangle.
    __device__ bool sidesAgree(Vec3 direction, Vec3 local) const {
        return dot(surface.horizonNormal, direction) * local.z > 0;
    }

    __device__ void queue(Vec3 direction, float distance, Vec3 weight, float pdf, const RayQueue& target) const {
        bool diffused = path.diffused || pdf < WIDE_LOBE_PDF;
        append(
            target,
            {surface.originTowards(direction), direction, distance},
            {path.sample,
             weight,
             pdf,
             diffused,
             hit.instance,
             surface.lifted ? java::TriangleTracer::NONE : hit.triangle,
             surface.modelled ? surface.sideTowards(direction) : path.lastSide,
             surface.modelled ? hit.instance : path.lastModelled,
             surface.modelled,
             arrival});
    }
};

// Drops non-finite radiance, which would ruin the pixel. A sample has one ray in a wave, so no atomics are needed.
__device__ inline void addRadiance(const Wave& wave, const Path& path, Vec3 radiance, float clamp) {
    if (sum(radiance) < INFINITY) {
        if (wave.bounces >= INDIRECT_BOUNCES) {
            radiance = largest(radiance) > clamp ? radiance * (clamp / largest(radiance)) : radiance;
            wave.samples[path.sample].indirect += wave.samples[path.sample].startsWide ? radiance : splat(0);
        }
        wave.samples[path.sample].radiance += radiance;
    }
}

// Asking for only two blocks on a multiprocessor lets the compiler keep the BSDF in registers.
extern "C" __global__ __launch_bounds__(BLOCK, 2) void shade(
    Scene scene, Lights lights, Wave wave, int maxBounces, float clamp, RayQueue shadows, RayQueue nextPaths) {
    int index = threadNumber();
    if (index >= wave.size) {
        return;
    }
    Ray ray = wave.queue.rays[index];
    Path path = wave.queue.paths[index];
    Hit hit = wave.queue.hits[index];
    const Sample& sample = wave.samples[path.sample];
    int bounces = wave.bounces;
    if (bounces == 1) {
        wave.samples[path.sample].startsWide = path.diffused;
    }
    if (hit.instance == NOTHING) {
        LightSample sky = escapedLight(lights, ray.direction);
        addRadiance(wave, path, sky.radiance * path.weight * powerHeuristic(path.pdf, sky.pdf), clamp);
        return;
    }
    Surface surface = findSurface(scene, wave.queue, index);
    if (surface.radiant) {
        addRadiance(wave, path, surface.baseColor * path.weight, clamp);
        return;
    }
    if (largest(surface.emission) > 0) {
        float cosine = dot(surface.faceNormal, ray.direction);
        float pdf = bounces == 0 ? 0 : lightPdf(lights, scene, hit, cosine, ray.maxDistance);
        addRadiance(wave, path, surface.emission * path.weight * powerHeuristic(path.pdf, pdf), clamp);
    }
    if (bounces >= maxBounces) {
        return;
    }
    Basis basis(surface.normal);
    PathVertex vertex = {
        path,
        hit,
        ray.direction * fminf(ray.maxDistance, MAX_SEGMENT_LENGTH),
        surface,
        basis,
        Bsdf(scene, surface, -basis.toLocal(ray.direction), path.diffused)};
    UniformPair choices = stratified(sample, bounces, CHOICES);
    LightSample light;
    if (sampleLight(lights, scene, surface, choices.u, stratified(sample, bounces, LIGHT), light)) {
        vertex.queueShadowRay(light, shadows);
    }
    Vec3 scattered;
    if (vertex.bsdf.sample(choices.v, stratified(sample, bounces, SCATTERING), scattered)) {
        vertex.queueNextRay(
            scattered, independent(sample, bounces, ROULETTE), bounces >= ROULETTE_START_BOUNCE, nextPaths);
    }
}

// Adds the light of the shadow rays that nothing blocked.
extern "C" __global__ __launch_bounds__(BLOCK) void addUnblocked(Wave shadows, float clamp) {
    int index = threadNumber();
    if (index < shadows.size && shadows.queue.hits[index].instance == NOTHING) {
        const Path& path = shadows.queue.paths[index];
        addRadiance(shadows, path, path.weight, clamp);
    }
}
