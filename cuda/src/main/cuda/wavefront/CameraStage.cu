// Stage 1: starts a path for each sample of a tile. If the tile was rasterized, the camera ray's hit is filled in.

#include "core/CameraRays.cuh"
#include "core/Threads.cuh"
#include "wavefront/PixelList.cuh"
#include "wavefront/RayQueue.cuh"

__device__ inline Hit readGBuffer(const GBuffer& buffer, int column, int row, int width) {
    if (!buffer.exists) {
        return {NOTHING};
    }
    if (buffer.instances) {
        int place = row * width + column;
        return {buffer.instances[place], buffer.triangles[place], buffer.us[place], buffer.vs[place]};
    }
    // surf2Dread takes its x coordinate in bytes.
    int4 texel = surf2Dread<int4>(buffer.surface, column * static_cast<int>(sizeof(int4)), row);
    return {texel.x, texel.y, __int_as_float(texel.z), __int_as_float(texel.w)};
}

extern "C" __global__ __launch_bounds__(BLOCK) void startPaths(
    Tile tile, PixelList pixels, CameraRays camera, GBuffer buffer, Wave wave) {
    int sample = threadNumber();
    if (sample >= wave.size) {
        return;
    }
    using java::SamplePass::STRIDE;
    int pixel = pixelAt(pixels, sample / tile.samples);
    int number = tile.firstSample + sample % tile.samples;
    int withinPass = number - tile.firstOfPass;
    int x = pixel % tile.width;
    int y = pixel / tile.width;
    int column = x * tile.columns + (withinPass % tile.columns * STRIDE + tile.columns / 2) % tile.columns;
    int row = y * tile.rows + (withinPass / tile.columns * STRIDE + tile.rows / 2) % tile.rows;
    Ray ray = aim(camera, tile.left * tile.columns + column, tile.top * tile.rows + row);
    wave.samples[sample] = {
        splat(0), splat(0), combine(tile.seedKey, (tile.top + y) * tile.pictureWidth + tile.left + x), number, false};
    wave.queue.rays[sample] = ray;
    wave.queue.paths[sample] = {sample, splat(ray.maxDistance > 0 ? 1 : 0), INF, false, NOTHING};
    wave.queue.hits[sample] = readGBuffer(buffer, column, row, tile.width * tile.columns);
}

// Starts each new path with the radiance and the transmittance of the splats that the CPU blended in front of its hit.
extern "C" __global__ __launch_bounds__(BLOCK) void applySplatLayers(
    Tile tile, PixelList pixels, Wave wave, const SplatLayer* splatLayers) {
    int sample = threadNumber();
    if (sample < wave.size) {
        const SplatLayer& layer = splatLayers[placeInTile(tile, pixels, sample)];
        wave.samples[sample].radiance = layer.light;
        wave.queue.paths[sample].weight = layer.passing;
    }
}
