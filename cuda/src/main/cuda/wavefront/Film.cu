// Sums each pixel's samples, in order: a box filter, one pixel wide.

#include "core/Threads.cuh"
#include "shared/QueueStructs.cuh"

extern "C" __global__ __launch_bounds__(BLOCK) void addToFilm(
    Tile tile, const Sample* samples, int samplesPerPixel, Vec3* means) {
    int pixel = threadNumber();
    if (pixel >= tile.width * tile.height) {
        return;
    }
    int count = tile.columns * tile.rows;
    Vec3 share = splat(0);
    for (int sample = pixel * count; sample < (pixel + 1) * count; sample++) {
        share += samples[sample].radiance / splat(samplesPerPixel);
    }
    Vec3& mean = means[(tile.top + pixel / tile.width) * tile.pictureWidth + tile.left + pixel % tile.width];
    mean = {fminf(mean.x + share.x, FLT_MAX), fminf(mean.y + share.y, FLT_MAX), fminf(mean.z + share.z, FLT_MAX)};
}
