// Stage 5: a counting sort of the pairs by model, in three launches. It also assigns each model's pairs to blocks.

#include "core/Scalars.cuh"
#include "core/Threads.cuh"
#include "core/Tiles.cuh"
#include "shared/QueueStructs.cuh"
#include "shared/SceneStructs.cuh"

// Adds this lane to its model's count, and returns the count before it. Most lanes of a warp have the same model, so
// one of them adds for all. Every lane must call it; one without a pair has the model -1.
__device__ inline int countIn(int* counts, int model) {
    unsigned alike = __match_any_sync(ALL_LANES, model);
    int leader = __ffs(alike) - 1;
    int before = lane() == leader && model >= 0 ? atomicAdd(&counts[model], __popc(alike)) : 0;
    return __shfl_sync(ALL_LANES, before, leader) + rankAmong(alike);
}

__device__ inline int modelOfPair(const Scene& scene, const Pair* pairs, int size, int pair) {
    return pair < size ? placementOf(scene, pairs[pair].instance).shape : -1;
}

// An exclusive prefix sum over the block (Hillis and Steele 1986), offset by `total`, which grows by the block's sum.
__device__ inline int sumBefore(int value, int& total) {
    int* sums = reinterpret_cast<int*>(blockMemory);
    int thread = threadIdx.x;
    sums[thread] = value;
    __syncthreads();
    for (int reach = 1; reach < BLOCK; reach *= 2) {
        int earlier = thread >= reach ? sums[thread - reach] : 0;
        __syncthreads();
        sums[thread] += earlier;
        __syncthreads();
    }
    int before = total + sums[thread] - value;
    total += sums[BLOCK - 1];
    __syncthreads();
    return before;
}

// The counts must be zero.
extern "C" __global__ __launch_bounds__(BLOCK) void countPairs(
    Scene scene, const Pair* pairs, int size, SortedPairs sorted) {
    countIn(sorted.counts, modelOfPair(scene, pairs, size, threadNumber()));
}

// One block finds each model's first pair and first block, and the ends after the last model. It zeroes the counts.
extern "C" __global__ __launch_bounds__(BLOCK) void findModelStarts(int modelCount, SortedPairs sorted) {
    int pairs = 0;
    int blocks = 0;
    for (int first = 0; first <= modelCount; first += BLOCK) {
        int model = first + threadIdx.x;
        int count = model < modelCount ? sorted.counts[model] : 0;
        int firstPair = sumBefore(count, pairs);
        int firstBlock = sumBefore(ceilDiv(count, java::BlockWork::TRACED_RAYS), blocks);
        if (model <= modelCount) {
            sorted.firstPairs[model] = firstPair;
            sorted.firstBlocks[model] = firstBlock;
            sorted.counts[model] = 0;
        }
    }
}

extern "C" __global__ __launch_bounds__(BLOCK) void placePairs(
    Scene scene, const Pair* pairs, int size, SortedPairs sorted) {
    int model = modelOfPair(scene, pairs, size, threadNumber());
    int place = countIn(sorted.counts, model);
    if (model >= 0) {
        sorted.pairs[sorted.firstPairs[model] + place] = pairs[threadNumber()];
    }
}
