// A warp's values in shared memory, with a row for each neuron and a column for each lane.
//
// Lanes then never contend for a bank when they read or write their own column. A row of halves takes 64 bytes, so
// every row of every 16 by 16 tile starts on a multiple of 32 bytes, as wmma demands.
#pragma once

#include "core/Threads.cuh"
#include "lsnif/Halves.cuh"

using java::WarpWork::TILE;

template <class Value>
struct Rows {
    Value* first;

    // This lane's value.
    __device__ Value& operator[](int row) const { return first[row * WARP + lane()]; }

    __device__ Rows from(int row) const { return {first + row * WARP}; }

    // The memory after this many rows, as rows of another type.
    template <class Other>
    __device__ Rows<Other> after(int rows) const {
        return {reinterpret_cast<Other*>(first + rows * WARP)};
    }
};

__device__ inline void clear(Rows<__half> rows, int count) {
    for (int row = 0; row < count; row++) {
        rows[row] = toHalf(0);
    }
}
