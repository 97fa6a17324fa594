// The pixels of a tile that get samples. Samples are numbered pixel by pixel, in the list's order.
#pragma once

#include "shared/FilmStructs.cuh"
#include "shared/QueueStructs.cuh"

// The number in the tile of the list's pixel with this index.
__device__ inline int pixelAt(const PixelList& pixels, int index) {
    return pixels.numbers ? pixels.numbers[index] : index;
}

// The number that a sample would have if all pixels of the tile were listed.
__device__ inline int placeInTile(const Tile& tile, const PixelList& pixels, int sample) {
    return pixelAt(pixels, sample / tile.samples) * tile.samples + sample % tile.samples;
}
