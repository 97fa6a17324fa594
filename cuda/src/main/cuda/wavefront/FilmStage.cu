// Adds a tile's samples to the film, in order and with a thread for each pixel: the features of the camera rays' hits
// when the paths start, and the radiance once all have ended.
#include "core/Threads.cuh"
#include "wavefront/PixelList.cuh"
#include "wavefront/RayQueue.cuh"

// One pixel's sums.
struct FilmPixel {
    double* first;
    const int* planeOfChannel;
    int step;

    __device__ FilmPixel(const Film& film, const Tile& tile, int pixel)
        : first(film.sums + (tile.top + pixel / tile.width) * tile.pictureWidth + tile.left + pixel % tile.width),
          planeOfChannel(film.planeOfChannel),
          step(film.pixels) {}

    __device__ bool has(int channel) const { return planeOfChannel[channel] >= 0; }

    __device__ double& operator[](int channel) const {
        return first[static_cast<long long>(planeOfChannel[channel]) * step];
    }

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
extern "C" __global__ __launch_bounds__(BLOCK, 3) void addFeatures(
    Scene scene, Tile tile, PixelList pixels, Wave fromCamera, const SplatLayer* splatLayers, Film film) {
    using java::FilmChannel::INSTANCE;
    int index = threadNumber();
    if (index >= pixels.size) {
        return;
    }
    FilmPixel sums(film, tile, pixelAt(pixels, index));
    const RayQueue& queue = fromCamera.queue;
    for (int sample = index * tile.samples; sample < (index + 1) * tile.samples; sample++) {
        const Ray& ray = queue.rays[sample];
        SplatLayer splats = splatLayers ? splatLayers[placeInTile(tile, pixels, sample)] : SplatLayer{};
        int instance = queue.hits[sample].instance == scene.catcher ? NOTHING : queue.hits[sample].instance;
        if (fromCamera.samples[sample].number == film.firstSample) {
            sums[INSTANCE] = splats.opacity > 0.5f ? splats.instance : instance;
        }
        if (instance != NOTHING) {
            Surface surface = findSurface(scene, queue, sample);
            addSurface(
                sums, 1 - splats.opacity, surface.baseColor, surface.normal, length(surface.position - ray.origin));
        }
        if (splats.opacity > 0) {
            addSurface(sums, splats.opacity, splats.light / splats.opacity, -ray.direction, splats.distance);
        }
    }
}

__device__ inline double preciseSum(Vec3 color) { return static_cast<double>(color.x) + color.y + color.z; }

// Adds what the denoiser needs of a sample: its guides, the parts of its light, and their second moments.
__device__ inline void addForDenoiser(const FilmPixel& sums, const Sample& sample, const Guide& guide) {
    Vec3 emitted = {
        fminf(guide.emitted.x, sample.radiance.x),
        fminf(guide.emitted.y, sample.radiance.y),
        fminf(guide.emitted.z, sample.radiance.z)};
    double indirect = preciseSum(sample.indirect);
    double direct = preciseSum(sample.radiance) - preciseSum(emitted) - indirect;
    float weight = guide.isFollowed ? java::GuideStage::STRAY_WEIGHT : guide.weight;
    sums.add(java::FilmChannel::INDIRECT_RED, sample.indirect);
    sums.add(java::FilmChannel::EMITTED_RED, emitted);
    sums.add(java::FilmChannel::GUIDE_RED, guide.albedo * weight);
    sums.add(java::FilmChannel::GUIDE_X, guide.normal * weight);
    sums[java::FilmChannel::GUIDE_DEPTH] += guide.depth * weight;
    sums[java::FilmChannel::GUIDE_WEIGHT] += weight;
    sums[java::FilmChannel::DIRECT_POWER] += direct * direct;
    sums[java::FilmChannel::INDIRECT_POWER] += indirect * indirect;
}

// Adds what the compositor needs of a sample, and takes the catcher's light out of the sample.
__device__ inline void addForCompositor(const FilmPixel& sums, Sample& sample, const BackgroundSample& behind) {
    sums.add(java::FilmChannel::BACKGROUND_RED, behind.background);
    if (behind.isOnCatcher) {
        sums[java::FilmChannel::CATCHER_LIGHT] += sum(sample.radiance) - sum(behind.inFront);
        sums[java::FilmChannel::CATCHER_UNSHADOWED] += behind.sampledLight + behind.foundLight;
        sample.radiance = behind.inFront;
        sample.indirect = splat(0);
    }
}

// guides is null unless the film is denoised, and backgrounds unless it is composited.
extern "C" __global__ __launch_bounds__(BLOCK) void addLight(
    Tile tile,
    PixelList pixels,
    const Sample* samples,
    const Guide* guides,
    const BackgroundSample* backgrounds,
    Film film) {
    using java::FilmChannel::RED, java::FilmChannel::POWER, java::FilmChannel::SAMPLES;
    int index = threadNumber();
    if (index >= pixels.size) {
        return;
    }
    FilmPixel sums(film, tile, pixelAt(pixels, index));
    for (int sample = index * tile.samples; sample < (index + 1) * tile.samples; sample++) {
        Sample finished = samples[sample];
        if (sums.has(SAMPLES)) {
            double light = preciseSum(finished.radiance);
            sums[POWER] += light * light;
            sums[SAMPLES] += 1;
        }
        if (backgrounds) {
            addForCompositor(sums, finished, backgrounds[sample]);
        }
        sums.add(RED, finished.radiance);
        if (guides) {
            addForDenoiser(sums, finished, guides[sample]);
        }
    }
}
