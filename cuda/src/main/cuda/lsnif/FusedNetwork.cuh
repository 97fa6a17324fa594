// Takes a block's 128 queries through a network on the tensor cores (Mueller et al. 2021): halves in, sums in floats.
// Each warp computes a quarter of a layer's outputs for all queries, so a weight is loaded once for all of them, and a
// layer's outputs overwrite its inputs. All threads of the block must call these together.
#pragma once

#include "lsnif/Mma.cuh"
#include "lsnif/QueryColumns.cuh"
#include "shared/ModelStructs.cuh"

using java::BlockWork::CHUNK, java::BlockWork::TILE_COLUMNS;

// The blocks that a multiprocessor's registers are to hold, of a kernel for networks up to this width.
template <int MAX_WIDTH>
constexpr int RESIDENT_BLOCKS = MAX_WIDTH <= 32 ? 4
    : MAX_WIDTH <= 64                           ? 3
                                                : 2;

// Waits for the block, and returns a bit for each warp that has queries.
__device__ inline unsigned findBusyWarps(bool isWarpBusy) {
    return __syncthreads_count(isWarpBusy && lane() < 1 << warpInBlock());
}

// A lane's part of 8 outputs of 32 queries: two neighbouring outputs of four neighbouring queries.
struct TileSums {
    float firstQueries[4];
    float lastQueries[4];

    __device__ uint4 activated() const {
        return {activate(firstQueries), activate(firstQueries + 2), activate(lastQueries), activate(lastQueries + 2)};
    }

    __device__ uint4 floatsOf(int output) const {
        return {
            __float_as_uint(firstQueries[output]),
            __float_as_uint(firstQueries[2 + output]),
            __float_as_uint(lastQueries[output]),
            __float_as_uint(lastQueries[2 + output])};
    }

private:
    __device__ static unsigned activate(const float* pair) {
        auto bitsOf = [](float sum) -> unsigned {
            return __half_as_ushort(toHalf(fmaxf(sum, java::LayerKernels::LEAK * sum)));
        };
        return bitsOf(pair[0]) | bitsOf(pair[1]) << 16;
    }
};

// FusedWeights.java gives the order of the weights.
struct FusedLayer {
    const uint4* weights;
    const float* biases;
    int inputChunks;

    __device__ FusedLayer next(int width) const {
        return {weights + width / TILE_COLUMNS * inputChunks * WARP, biases + width, width / CHUNK};
    }

    // Computes some tiles of outputs for the queries of some warps, unless those are idle.
    template <int SERVED, int TILES>
    __device__ void multiply(int firstWarp, int firstTile, unsigned busyWarps, TileSums (&sums)[SERVED][TILES]) const {
#pragma unroll
        for (int tile = 0; tile < TILES; tile++) {
            const float* pair = biases + (firstTile + tile) * TILE_COLUMNS + 2 * (lane() & 3);
#pragma unroll
            for (int warp = 0; warp < SERVED; warp++) {
                sums[warp][tile] = {{pair[0], pair[1], pair[0], pair[1]}, {pair[0], pair[1], pair[0], pair[1]}};
            }
        }
#pragma unroll 1
        for (int chunk = 0; chunk < inputChunks; chunk++) {
            uint4 factors[TILES];
#pragma unroll
            for (int tile = 0; tile < TILES; tile++) {
                factors[tile] = __ldg(weights + ((firstTile + tile) * inputChunks + chunk) * WARP + lane());
            }
#pragma unroll
            for (int warp = 0; warp < SERVED; warp++) {
                if (busyWarps >> (firstWarp + warp) & 1) {
                    addChunk(chunk, firstWarp + warp, factors, sums[warp]);
                }
            }
        }
    }

    // This lane's words of four rows, among a warp's queries.
    __device__ static uint4& wordsOfLane(int fourRows, int warp) {
        return fourWordsAt(4 * fourRows + (lane() & 3), warp * WARP + (lane() & ~3));
    }

private:
    template <int TILES>
    __device__ static void addChunk(int chunk, int warp, const uint4 (&factors)[TILES], TileSums (&sums)[TILES]) {
#pragma unroll
        for (int step = 0; step < 4; step++) {
            uint4 values = wordsOfLane(4 * chunk + step, warp);
#pragma unroll
            for (int tile = 0; tile < TILES; tile++) {
                uint4 all = factors[tile];
                unsigned factor = step == 0 ? all.x : step == 1 ? all.y : step == 2 ? all.z : all.w;
                multiplyAdd(sums[tile].firstQueries, values.x, values.y, factor);
                multiplyAdd(sums[tile].lastQueries, values.z, values.w, factor);
            }
        }
    }
};

template <int WIDTH>
__device__ inline void evaluateHidden(const FusedLayer& layer, unsigned busyWarps) {
    constexpr int TILES = WIDTH / TILE_COLUMNS / WARPS;
    // More sums, or more results that wait to be stored, would not leave the rays their registers.
    constexpr int TILES_AT_ONCE = TILES < 2 ? TILES : 2;
    constexpr int SERVED = WIDTH <= 128 ? WARPS : WARPS / 2;
    int firstTile = warpInBlock() * TILES;
#pragma unroll 1
    for (int firstWarp = 0; firstWarp < WARPS; firstWarp += SERVED) {
        uint4 results[SERVED][TILES];
#pragma unroll
        for (int done = 0; done < TILES; done += TILES_AT_ONCE) {
            TileSums sums[SERVED][TILES_AT_ONCE];
            layer.multiply(firstWarp, firstTile + done, busyWarps, sums);
#pragma unroll
            for (int index = 0; index < SERVED * TILES_AT_ONCE; index++) {
                results[index % SERVED][done + index / SERVED] = sums[index % SERVED][index / SERVED].activated();
            }
        }
        __syncthreads();
#pragma unroll
        for (int index = 0; index < SERVED * TILES; index++) {
            FusedLayer::wordsOfLane(firstTile + index / SERVED, firstWarp + index % SERVED) =
                results[index % SERVED][index / SERVED];
        }
    }
    __syncthreads();
}

// Picks the code for the network's width among those up to MAX_WIDTH.
template <int MAX_WIDTH>
__device__ inline void evaluateHiddenOfWidth(int width, const FusedLayer& layer, unsigned busyWarps) {
    if constexpr (MAX_WIDTH > CHUNK) {
        if (width < MAX_WIDTH) {
            return evaluateHiddenOfWidth<MAX_WIDTH / 2>(width, layer, busyWarps);
        }
    }
    evaluateHidden<MAX_WIDTH>(layer, busyWarps);
}

// The last layer, whose inputs are in shared memory.
struct OutputLayer {
    FusedLayer layer;
    unsigned busyWarps;

    // Computes the outputs from `first`, a multiple of 32, up to `end`, and puts the first in this row.
    __device__ void evaluate(int first, int end, int row) const {
        for (; first < end; first += CHUNK, row += CHUNK) {
            int tile = first / TILE_COLUMNS + warpInBlock();
            bool hasTile = tile * TILE_COLUMNS < end;
            TileSums sums[WARPS][1] = {};
            if (hasTile) {
                layer.multiply(0, tile, busyWarps, sums);
            }
            __syncthreads();
#pragma unroll
            for (int index = 0; index < 2 * WARPS; index++) {
                if (hasTile) {
                    FusedLayer::wordsOfLane(row / 4 + 2 * warpInBlock() + index % 2, index / 2) =
                        sums[index / 2][0].floatsOf(index % 2);
                }
            }
            __syncthreads();
        }
    }
};

// The busy warps have written their inputs, and the block has waited for that.
template <int MAX_WIDTH>
__device__ inline OutputLayer evaluateHiddenLayers(const FusedNetwork& network, unsigned busyWarps) {
    FusedLayer layer = {network.weights, network.biases, ceilDiv(network.architecture.inputs, CHUNK)};
    for (int number = 0; number < network.architecture.hiddenLayers; number++) {
        evaluateHiddenOfWidth<MAX_WIDTH>(network.width, layer, busyWarps);
        layer = layer.next(network.width);
    }
    return {layer, busyWarps};
}
