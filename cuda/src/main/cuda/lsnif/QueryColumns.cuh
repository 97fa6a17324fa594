// A block's activations in shared memory: a column of 32-bit words for each thread's query. A word holds two
// neighbouring neurons as halves, or one output as a float.
//
// A warp touches either 32 columns of one row, or for the tensor cores 8 columns of each of 4 rows at a time. Each row
// of four has its columns in another order, so that neither way meets a bank twice.
#pragma once

#include "core/Threads.cuh"
#include "lsnif/Halves.cuh"

// Only indices are passed around, since the compiler loses track of a pointer's address space.
__device__ inline int wordAt(int row, int column) { return row * BLOCK + (column ^ (row & 3) << 3); }

// Four neighbouring columns, from a multiple of four on.
__device__ inline uint4& fourWordsAt(int row, int column) {
    return reinterpret_cast<uint4*>(blockMemory)[wordAt(row, column) >> 2];
}

// This thread's inputs, from the `first` on.
struct QueryInputs {
    int first;

    __device__ __half& operator[](int input) const {
        int neuron = first + input;
        return reinterpret_cast<__half*>(blockMemory)[2 * wordAt(neuron >> 1, threadIdx.x) + (neuron & 1)];
    }

    __device__ QueryInputs from(int input) const { return {first + input}; }

    // All lanes of the warp must call it together.
    __device__ static QueryInputs cleared(int count) {
        for (int row = 0; row < count / 2; row++) {
            reinterpret_cast<unsigned*>(blockMemory)[wordAt(row, threadIdx.x)] = 0;
        }
        // Keeps the compiler from moving stores of halves before these of another type.
        __syncwarp();
        return {0};
    }
};

// This thread's outputs.
struct QueryOutputs {
    int firstRow;

    __device__ float operator[](int output) const {
        return reinterpret_cast<const float*>(blockMemory)[wordAt(firstRow + output, threadIdx.x)];
    }
};
