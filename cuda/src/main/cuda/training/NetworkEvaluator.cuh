// A network's layers in training, on the tensor cores: halves in, sums in floats. All lanes of a warp must call these
// together.
//
// A layer's weights have a row for each input and then the biases; see Layer.java. The first layer's last tile may
// reach into those and into the next layer, where it meets only the zeros that pad the inputs.
#pragma once

#include <mma.h>

#include "shared/ModelStructs.cuh"
#include "training/Rows.cuh"

namespace wmma = nvcuda::wmma;

template <class Order>
using LeftTile = wmma::fragment<wmma::matrix_a, TILE, TILE, TILE, __half, Order>;
template <class Order>
using RightTile = wmma::fragment<wmma::matrix_b, TILE, TILE, TILE, __half, Order>;
using SumTile = wmma::fragment<wmma::accumulator, TILE, TILE, TILE, float>;

constexpr int TILES_PER_ROW = WARP / TILE;

// Computes 16 rows of the product of a strip of weights and `depth` rows of values. The strip is 16 rows of a row-major
// matrix or, with the order col_major, 16 of its columns.
template <class Order>
__device__ inline void multiply(
    const __half* strip, int stride, int stepPerValue, Rows<__half> values, int depth, Rows<float> product) {
    SumTile sums[TILES_PER_ROW];
    for (SumTile& tile : sums) {
        wmma::fill_fragment(tile, 0.0f);
    }
    __syncwarp();
    for (int term = 0; term < depth; term += TILE) {
        LeftTile<Order> weights;
        wmma::load_matrix_sync(weights, strip + term * stepPerValue, stride);
        for (int part = 0; part < TILES_PER_ROW; part++) {
            RightTile<wmma::row_major> factors;
            wmma::load_matrix_sync(factors, values.from(term).first + part * TILE, WARP);
            wmma::mma_sync(sums[part], weights, factors, sums[part]);
        }
    }
    for (int part = 0; part < TILES_PER_ROW; part++) {
        wmma::store_matrix_sync(product.first + part * TILE, sums[part], WARP, wmma::mem_row_major);
    }
    __syncwarp();
}

// Computes 16 of a layer's outputs, starting at firstOutput, before the activation.
__device__ inline void evaluateTile(
    const Network& network, const Layer& layer, Rows<__half> inputs, int firstOutput, Rows<float> sums) {
    int stride = layer.paddedColumns;
    const __half* strip = network.roundedWeights + layer.offset + firstOutput;
    multiply<wmma::col_major>(strip, stride, stride, inputs, layer.inputs, sums);
    const float* biases = network.weights + layer.offset + layer.inputs * stride + firstOutput;
    for (int row = 0; row < TILE; row++) {
        sums[row] += biases[row];
    }
}

__device__ inline void evaluateHidden(
    const Network& network, const Layer& layer, Rows<__half> inputs, Rows<__half> outputs, Rows<float> scratch) {
    for (int first = 0; first < layer.paddedColumns; first += TILE) {
        evaluateTile(network, layer, inputs, first, scratch);
        for (int row = 0; row < TILE; row++) {
            outputs[first + row] = toHalf(fmaxf(scratch[row], java::LayerKernels::LEAK * scratch[row]));
        }
    }
}

// Computes the first `count` outputs, rounded up to a whole tile.
__device__ inline void evaluateOutputs(const Network& network, Rows<__half> hidden, int count, Rows<float> outputs) {
    const Layer& last = network.layers[network.architecture.hiddenLayers];
    for (int first = 0; first < count; first += TILE) {
        evaluateTile(network, last, hidden, first, outputs.from(first));
    }
}
