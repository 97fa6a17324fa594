// Stage 4: lists a (ray, instance) pair for each neural instance's box that a ray crosses.
//
// A ray that finds the list full remembers how many of its pairs it has listed, and skips those in the next round. It
// finds them in the same order, because a predicted hit does not shorten it.

#include <climits>

#include "bvh/BvhWalker.cuh"
#include "core/Threads.cuh"
#include "wavefront/RayQueue.cuh"

extern "C" __global__ __launch_bounds__(BLOCK, 6) void listPairs(Scene scene, Wave wave, Band band, PairList list) {
    constexpr int ALL_LISTED = INT_MAX;
    int index = threadNumber();
    if (index >= wave.size || list.listedOfRay[index] == ALL_LISTED || isSettled(wave.queue, index)) {
        return;
    }
    // Skips a ray that hit in a nearer band. The high 32 bits are the nearest hit's distance, or NaN without a hit.
    if (__int_as_float(static_cast<int>(list.nearestOfRay[index] >> 32)) < band.start) {
        return;
    }
    int listedBefore = list.listedOfRay[index];
    int listed = 0;
    bool full = false;
    auto visit = [&](int instance) {
        if (listed >= listedBefore) {
            int place = atomicAdd(list.wanted, 1);
            full = place >= list.capacity;
            if (full) {
                return false;
            }
            list.pairs[place] = {index, instance};
        }
        listed++;
        return true;
    };
    if (band.end == 0) {
        walk(scene.neuralLevel, wave.queue.rays[index], visit);
    } else {
        walkTiles(scene.tiles, scene.tiles.neural, band, wave.queue.rays[index], visit);
    }
    list.listedOfRay[index] = full ? listed : ALL_LISTED;
}
