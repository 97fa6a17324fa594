// Takes the background and the shadow catcher out of the samples, for the compositor. A path scatters from the catcher
// as from any floor, and its first two rays also count as if nothing were in their way.

#include "core/Threads.cuh"
#include "light/Lamps.cuh"
#include "shared/FilmStructs.cuh"
#include "wavefront/MissShader.cuh"
#include "wavefront/RayQueue.cuh"

// The light that a queued path would bring if it hit nothing.
__device__ inline Vec3 unblockedLight(const Lights& lights, const RayQueue& queue, int index, int bounces) {
    Sample total = {};
    Wave wave = {queue, &total, 1, bounces};
    Path path = queue.paths[index];
    path.sample = 0;
    shadeMiss(lights, wave, path, queue.rays[index].direction, INF);
    if (lights.lamps && lights.lamps->haveSize && bounces > 0) {
        lamps::findAlong(*lights.lamps, queue.rays[index], 0, path, [&](Vec3 radiance, float, float pdf) {
            addWithMis(wave, path, radiance, pdf, INF);
        });
    }
    return total.radiance;
}

// The camera's rays have their last hits, and have not been shaded.
extern "C" __global__ __launch_bounds__(BLOCK) void startBackground(
    Scene scene, Lights lights, Wave fromCamera, Background background) {
    int sample = threadNumber();
    if (sample >= fromCamera.size) {
        return;
    }
    int instance = fromCamera.queue.hits[sample].instance;
    bool isOnCatcher = instance == scene.catcher;
    Vec3& weight = fromCamera.queue.paths[sample].weight;
    Vec3 shown = splat(0);
    if (background.showsEnvironment) {
        shown = isOnCatcher ? unblockedLight(lights, fromCamera.queue, sample, 0) : shown;
    } else if (isOnCatcher || instance == NOTHING) {
        shown = weight;
        weight = isOnCatcher ? weight : splat(0);
    }
    background.samples[sample] = {shown, fromCamera.samples[sample].radiance, 0, 0, isOnCatcher, false};
}

// For the rays that leave the camera's hits, before they are traced.
extern "C" __global__ __launch_bounds__(BLOCK) void addUnshadowed(
    Lights lights, RayQueue shadows, RayQueue nextPaths, Background background) {
    int index = threadNumber();
    if (index < *shadows.size) {
        const Path& path = shadows.paths[index];
        BackgroundSample& sample = background.samples[path.sample];
        if (sample.isOnCatcher && sum(path.weight) < INF) {
            sample.sampledLight = sum(path.weight);
        }
    }
    if (index < *nextPaths.size) {
        BackgroundSample& sample = background.samples[nextPaths.paths[index].sample];
        if (sample.isOnCatcher) {
            sample.foundLight = sum(unblockedLight(lights, nextPaths, index, 1));
        }
    }
}

// What shading adds for an emitter that the catcher's ray has hit is direct light too. This runs before that shading.
extern "C" __global__ __launch_bounds__(BLOCK) void findEmitterHits(Scene scene, Wave wave, Background background) {
    int index = threadNumber();
    if (index >= wave.size) {
        return;
    }
    int number = wave.queue.paths[index].sample;
    BackgroundSample& sample = background.samples[number];
    const Hit& hit = wave.queue.hits[index];
    sample.hitsEmitter = sample.isOnCatcher && hit.instance != NOTHING && hit.triangle != PREDICTED
        && largest(materialOf(*placementOf(scene, hit.instance).shadedMesh, hit.triangle).emission) > 0;
    sample.sampledLight -= sample.hitsEmitter ? sum(wave.samples[number].radiance) : 0;
}

extern "C" __global__ __launch_bounds__(BLOCK) void addEmitterHits(Wave shaded, Background background) {
    if (threadNumber() < shaded.size) {
        int number = shaded.queue.paths[threadNumber()].sample;
        BackgroundSample& sample = background.samples[number];
        sample.sampledLight += sample.hitsEmitter ? sum(shaded.samples[number].radiance) : 0;
    }
}
