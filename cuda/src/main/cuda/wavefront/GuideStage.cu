// Finds the denoiser's guides. It follows each sample through mirrors and clear glass, up to the first surface that
// shows no sharp image. A path that ends before that keeps the last surface that it met.

#include "core/Threads.cuh"
#include "shared/FilmStructs.cuh"
#include "wavefront/RayQueue.cuh"

using java::GuideStage::MAX_SHARP_ROUGHNESS, java::GuideStage::MIN_SHARP_SHARE, java::GuideStage::STRAY_WEIGHT;

// The camera's rays have their first hits, and have not been shaded.
extern "C" __global__ __launch_bounds__(BLOCK, 3) void startGuides(Scene scene, Wave fromCamera, Guide* guides) {
    int sample = threadNumber();
    if (sample >= fromCamera.size) {
        return;
    }
    const RayQueue& queue = fromCamera.queue;
    int instance = queue.hits[sample].instance;
    bool isFollowed = instance != NOTHING && instance != scene.catcher && !findSurface(scene, queue, sample).radiant;
    // So far the sample has only the light of the splats in front of its hit.
    Vec3 emitted = isFollowed
        ? fromCamera.samples[sample].radiance + findSurface(scene, queue, sample).emission * queue.paths[sample].weight
        : splat(INF);
    guides[sample] = {splat(0), splat(0), 0, 1, emitted, isFollowed, false};
}

// Takes the guides on to the paths' hits. It runs before each shading.
extern "C" __global__ __launch_bounds__(BLOCK, 3) void followGuides(Scene scene, Wave wave, Guide* guides) {
    int index = threadNumber();
    if (index >= wave.size || !guides[wave.queue.paths[index].sample].isFollowed) {
        return;
    }
    Guide& guide = guides[wave.queue.paths[index].sample];
    const Ray& ray = wave.queue.rays[index];
    int instance = wave.queue.hits[index].instance;
    if (guide.leavesGlass && dot(guide.normal, ray.direction) > 0) {
        guide.weight = STRAY_WEIGHT;
    }
    // A later ray's weight would bring the noise of Russian roulette into the guide.
    Vec3 tint = wave.bounces == 0 ? wave.queue.paths[index].weight : guide.albedo;
    // Limits the weight of a camera ray that has stopped at a pane by chance.
    tint = {fminf(tint.x, 1), fminf(tint.y, 1), fminf(tint.z, 1)};
    if (instance == NOTHING) {
        guide.albedo = tint;
        guide.normal = -ray.direction;
        guide.isFollowed = false;
        return;
    }
    Surface surface = findSurface(scene, wave.queue, index);
    guide.albedo = tint * surface.baseColor;
    guide.normal = surface.normal;
    guide.depth += length(surface.position - ray.origin);
    const Material& material = *surface.material;
    float metal = material.metallic * surface.factors.z;
    float glass = (1 - metal) * material.transmission * surface.factors.x;
    guide.leavesGlass = glass > metal;
    guide.isFollowed = !surface.radiant && material.roughness * surface.factors.y <= MAX_SHARP_ROUGHNESS
        && metal + glass > MIN_SHARP_SHARE;
}
