// Stage 2: adds the emission that each path hit, then queues a shadow ray (next-event estimation) and the path's next
// ray. Light and BSDF sampling are combined by MIS, with the power heuristic (Veach and Guibas 1995).

#include "core/Threads.cuh"
#include "light/LightSelector.cuh"
#include "material/Bsdf.cuh"
#include "wavefront/Absorption.cuh"
#include "wavefront/MissShader.cuh"
#include "wavefront/RadianceAccumulator.cuh"
#include "wavefront/RayQueue.cuh"
#include "wavefront/TileSamples.cuh"

using java::RayQueue::MAX_SEGMENT_LENGTH, java::ScatterBlock::ROULETTE_START_BOUNCE,
    java::ScatterBlock::ROULETTE_THROUGHPUT, java::ScatterBlock::WIDE_LOBE_PDF;

// A path at its current hit.
struct PathVertex {
    Path path;
    Hit hit;
    Vec3 arrival;
    Surface surface;
    Basis basis;
    Vec3 viewer;

    // Whether small lights are left to the shadow ray alone, through a blurred BSDF.
    bool regularizes;

    __device__ void queueShadowRay(const Scene& scene, const LightSample& light, const RayQueue& shadows) const {
        Vec3 local = basis.toLocal(light.direction);
        bool blurred = regularizes && (!light.canBeHit || light.pdf > java::LightSample::SMALL_LIGHT_PDF);
        Scattering scattering = Bsdf(scene, surface, viewer, blurred).evaluate(local);
        if (scattering.pdf > 0 && sidesAgree(light.direction, local)) {
            float misWeight = light.canBeHit && !blurred ? powerHeuristic(light.pdf, scattering.pdf) : 1;
            Vec3 radiance = scattering.value * path.weight * light.radiance * (misWeight / light.pdf);
            if (sum(radiance) > 0) {
                queue(light.direction, light.distance, radiance, 0, 0, shadows);
            }
        }
    }

    // Samples the BSDF, or else aims at a bright patch.
    __device__ void queueNextRay(
        const Scene& scene,
        const LightGuide& guide,
        const FocalBoxSampler& portals,
        const Sample& sample,
        int bounces,
        float choice,
        const RayQueue& nextPaths) const {
        using java::PatchGuide::FULL_IRRADIANCE, java::PatchGuide::MAX_PROBABILITY;
        FocalBoxSampler patches(guide.patches, surface.position, surface.normal);
        float diffuseShare = (1 - surface.material->metallic) * (1 - surface.material->transmission);
        float guided = fminf(patches.total / FULL_IRRADIANCE, 1) * diffuseShare * MAX_PROBABILITY;
        UniformPair numbers = stratified(sample, bounces, SCATTERING);
        UniformPair guiding = guided > 0 ? stratified(sample, bounces, GUIDE) : UniformPair{};
        Bsdf bsdf(scene, surface, viewer);
        Vec3 local;
        if (guiding.u < guided) {
            local = basis.toLocal(patches.sample(guiding.u / guided, numbers, guiding.v));
        } else if (!bsdf.sample(choice, numbers, local)) {
            return;
        }
        Scattering scattering = bsdf.evaluate(local);
        Vec3 direction = basis.toWorld(local);
        if (!(scattering.pdf > 0) || !sidesAgree(direction, local)) {
            return;
        }
        float mixturePdf = blend(scattering.pdf, patches.pdf(direction), guided);
        Vec3 throughput = scattering.value * path.weight / mixturePdf;
        // A ray at a patch has a low weight, but brings much light, so Russian roulette must not see that.
        float survival = largest(throughput) * fmaxf(1, mixturePdf / scattering.pdf) / ROULETTE_THROUGHPUT;
        if (bounces >= ROULETTE_START_BOUNCE && survival < 1) {
            if (independent(sample, bounces, ROULETTE) >= survival) {
                return;
            }
            throughput = throughput / survival;
        }
        if (survival > 0) {
            queue(direction, INF, throughput, scattering.pdf, portals.pdf(direction), nextPaths);
        }
    }

private:
    // Light must not leak through a surface where its shading normal disagrees with its triangle.
    __device__ bool sidesAgree(Vec3 direction, Vec3 local) const {
        return dot(surface.horizonNormal, direction) * local.z > 0;
    }

    __device__ void queue(
        Vec3 direction, float distance, Vec3 weight, float pdf, float portalPdf, const RayQueue& target) const {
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
             arrival,
             regularizes,
             portalPdf,
             surface.position,
             receivingNormal(surface),
             distance});
    }
};

// Asking for only two blocks on a multiprocessor lets the compiler keep the BSDF in registers.
extern "C" __global__ __launch_bounds__(BLOCK, 2) void shade(
    Scene scene, Lights lights, Shading shading, Wave wave, RayQueue shadows, RayQueue nextPaths) {
    int index = threadNumber();
    if (index >= wave.size) {
        return;
    }
    Ray ray = wave.queue.rays[index];
    Path path = wave.queue.paths[index];
    Hit hit = wave.queue.hits[index];
    const Sample& sample = wave.samples[path.sample];
    int bounces = wave.bounces;
    float clamp = shading.clamp;
    if (bounces == 1) {
        wave.samples[path.sample].startsWide = path.diffused;
    }
    if (hit.instance == NOTHING) {
        shadeMiss(lights, wave, path, ray.direction, clamp);
        return;
    }
    // The cone is as wide as the camera's would be at this ray's origin, which needs no state in the path.
    RayCone cone = {
        shading.coneWidth + shading.coneSpread * length(ray.origin),
        shading.coneSpread + (path.diffused ? java::Surface::WIDE_CONE : 0)};
    Surface surface = findSurface(scene, wave.queue, index, cone);
    if (surface.radiant) {
        addRadiance(wave, path, surface.baseColor * path.weight, clamp);
        return;
    }
    if (largest(surface.emission) > 0) {
        float cosine = dot(surface.faceNormal, ray.direction);
        float pdf = bounces == 0 || !lights.meshes
            ? 0
            : meshLights::pdf(*lights.meshes, path, hit, surface.front, cosine, ray.maxDistance);
        addWithMis(wave, path, surface.emission, pdf, clamp);
    }
    if (bounces >= shading.maxBounces) {
        return;
    }
    if (shading.glass.media && isSolidGlass(*surface.material)) {
        surface.relativeIor = shading.glass.media[path.sample].relativeIor;
    }
    Basis basis(surface.normal);
    PathVertex vertex = {
        path,
        hit,
        ray.direction * fminf(ray.maxDistance, MAX_SEGMENT_LENGTH),
        surface,
        basis,
        -basis.toLocal(ray.direction),
        shading.regularizes && path.diffused};
    UniformPair choices = stratified(sample, bounces, CHOICES);
    LightSample light;
    UniformPair more = stratified(sample, bounces, LIGHT_KIND);
    LightSelector selector(shading.guide, surface);
    if (selector.sample(lights, scene, {choices.u, stratified(sample, bounces, LIGHT), more.u, more.v}, light)) {
        light.radiance =
            light.radiance * transmittanceAlong(shading.glass, path.sample, light.direction, light.distance);
        vertex.queueShadowRay(scene, light, shadows);
    }
    vertex.queueNextRay(scene, shading.guide, selector.portals, sample, bounces, choices.v, nextPaths);
}

// Adds the light of the shadow rays that nothing blocked.
extern "C" __global__ __launch_bounds__(BLOCK) void addUnblocked(Wave shadows, float clamp) {
    int index = threadNumber();
    if (index < shadows.size && shadows.queue.hits[index].instance == NOTHING) {
        const Path& path = shadows.queue.paths[index];
        addRadiance(shadows, path, path.weight, clamp);
    }
}
