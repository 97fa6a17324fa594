// Stage 1: starts a path for each sample of a tile, as a camera ray that already has its hit from the G-buffer.

#include "core/Directions.cuh"
#include "core/Threads.cuh"

__device__ inline Hit readGBuffer(const GBuffer& buffer, int column, int row, int width) {
    if (buffer.uploaded) {
        return buffer.uploaded[row * width + column];
    }
    // A surface counts its columns in bytes.
    int4 texel = surf2Dread<int4>(buffer.surface, column * static_cast<int>(sizeof(int4)), row);
    return {texel.x, texel.y, __int_as_float(texel.z), __int_as_float(texel.w)};
}

// Samples are numbered pixel by pixel.
extern "C" __global__ __launch_bounds__(BLOCK) void startPaths(
    Tile tile, CameraRays camera, GBuffer buffer, Wave wave) {
    int sample = threadNumber();
    if (sample >= wave.size) {
        return;
    }
    int pixel = sample / (tile.columns * tile.rows);
    int withinPixel = sample % (tile.columns * tile.rows);
    int x = pixel % tile.width;
    int y = pixel / tile.width;
    int column = x * tile.columns + withinPixel % tile.columns;
    int row = y * tile.rows + withinPixel / tile.columns;
    unsigned pixelKey = combine(tile.seedKey, (tile.top + y) * tile.pictureWidth + tile.left + x);
    // From the picture's corner rather than the tile's, so that the rounding does not depend on the tiles.
    Vec3 direction = camera.first + camera.perColumn * (tile.left * tile.columns + column)
        + camera.perRow * (tile.top * tile.rows + row);
    wave.samples[sample] = {splat(0), pixelKey, tile.firstSample + withinPixel};
    wave.queue.rays[sample] = {splat(0), unit(direction), INFINITY};
    wave.queue.paths[sample] = {sample, splat(1), INFINITY};
    wave.queue.hits[sample] = readGBuffer(buffer, column, row, tile.width * tile.columns);
}
