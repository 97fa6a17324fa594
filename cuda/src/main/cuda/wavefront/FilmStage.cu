// Adds a tile's samples to the film, in order and with a thread for each pixel: the features of the camera rays' hits
// when the paths start, and the radiance once all have ended.
#include "core/Threads.cuh"
#include "wavefront/RayQueue.cuh"

// One pixel's sums.
struct FilmPixel {
    double* first;
    int step;

    __device__ FilmPixel(const Film& film, const Tile& tile, int pixel)
        : first(film.sums + (tile.top + pixel / tile.width) * tile.pictureWidth + tile.left + pixel % tile.width),
          step(film.pixels) {}

    __device__ double& operator[](int channel) const { return first[static_cast<long long>(channel) * step]; }

    __device__ void add(int firstChannel, Vec3 values) const {
        for (int axis = 0; axis < 3; axis++) {
            (*this)[firstChannel + axis] += values[axis];
        }
    }
};

// Adds a surface's features, weighted by the fraction of the sample that it covers.
__device__ inline void addSurface(const FilmPixel& sums, float share, Vec3 albedo, Vec3 normal, float distance) {
    using java::FilmChannel::ALBEDO_RED, java::FilmChannel::NORMAL_X, java::FilmChannel::DEPTH,
        java::FilmChannel::ALPHA;
    sums.add(ALBEDO_RED, albedo * share);
    sums.add(NORMAL_X, normal * share);
    sums[DEPTH] += distance * share;
    sums[ALPHA] += share;
}

// splatLayers is null in a scene without splats.
extern "C" __global__ __launch_bounds__(BLOCK) void addFeatures(
    Scene scene, Tile tile, Wave fromCamera, const SplatLayer* splatLayers, Film film) {
    using java::FilmChannel::INSTANCE;
    int pixel = threadNumber();
    if (pixel >= tile.width * tile.height) {
        return;
    }
    FilmPixel sums(film, tile, pixel);
    const RayQueue& queue = fromCamera.queue;
    if (tile.firstSample == film.firstSample) {
        int first = pixel * tile.samples;
        sums[INSTANCE] =
            splatLayers && splatLayers[first].opacity > 0.5f ? splatLayers[first].instance : queue.hits[first].instance;
    }
    for (int sample = pixel * tile.samples; sample < (pixel + 1) * tile.samples; sample++) {
        const Ray& ray = queue.rays[sample];
        float opacity = splatLayers ? splatLayers[sample].opacity : 0;
        if (queue.hits[sample].instance != NOTHING) {
            Surface surface = findSurface(scene, queue, sample);
            addSurface(sums, 1 - opacity, surface.baseColor, surface.normal, length(surface.position - ray.origin));
        }
        if (opacity > 0) {
            addSurface(
                sums, opacity, splatLayers[sample].light / opacity, -ray.direction, splatLayers[sample].distance);
        }
    }
}

extern "C" __global__ __launch_bounds__(BLOCK) void addLight(Tile tile, const Sample* samples, Film film) {
    using java::FilmChannel::RED, java::FilmChannel::INDIRECT_RED, java::FilmChannel::DIRECT_POWER,
        java::FilmChannel::INDIRECT_POWER;
    int pixel = threadNumber();
    if (pixel >= tile.width * tile.height) {
        return;
    }
    FilmPixel sums(film, tile, pixel);
    for (int sample = pixel * tile.samples; sample < (pixel + 1) * tile.samples; sample++) {
        Vec3 radiance = samples[sample].radiance;
        sums.add(RED, radiance);
        if (film.hasFeatures) {
            Vec3 indirect = samples[sample].indirect;
            sums.add(INDIRECT_RED, indirect);
            double late = static_cast<double>(indirect.x) + indirect.y + indirect.z;
            double early = static_cast<double>(radiance.x) + radiance.y + radiance.z - late;
            sums[DIRECT_POWER] += early * early;
            sums[INDIRECT_POWER] += late * late;
        }
    }
}
