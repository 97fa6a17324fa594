// Kernels with known results and known mistakes, which show that the stand-in tells them apart. Each is launched as
// two blocks of 64 threads, on 128 ints, with 2 kB of shared memory.

#include <mma.h>

extern __shared__ __align__(32) unsigned char blockMemory[];

namespace wmma = nvcuda::wmma;

static int* shared() { return reinterpret_cast<int*>(blockMemory); }

static int thread() { return blockIdx.x * blockDim.x + threadIdx.x; }

static void writesPastItsBuffer(int* values) { values[thread() + 1] = 0; }

static void readsBeforeItsBuffer(int* values) { values[thread()] = values[thread() - 1]; }

static void writesPastSharedMemory(int*) { shared()[threadIdx.x + 449] = 0; }

static void readsHostMemory(int* values) { values[0] = *getenv("PATH"); }

static void stridesOverBanks(int*) {
    shared()[8 * threadIdx.x] = 0;
    __syncthreads();
}

static void skipsABarrier(int*) {
    if (threadIdx.x > 0) {
        __syncthreads();
    }
}

static void divergesInAWarp(int*) { threadIdx.x % 2 ? __syncwarp() : void(__ballot_sync(0xFFFFFFFF, true)); }

static void recordsItsTurn(int* values) {
    if (thread() > 0) {
        values[thread()] = atomicAdd(values, 1);
    }
}

// Reverses each block's numbers. It is right only with the barrier.
template <bool BARRIER>
static void reverse(int* values) {
    shared()[threadIdx.x] = thread();
    if (BARRIER) {
        __syncthreads();
    }
    values[thread()] = shared()[blockDim.x - 1 - threadIdx.x];
}

static void reverses(int* values) { reverse<true>(values); }

static void reversesWithoutABarrier(int* values) { reverse<false>(values); }

// Reads the numbers from 2049 on as a tile of halves by columns, multiplies it by the identity, and writes two rows.
template <int OFFSET, int STRIDE>
static void multiply(int* values) {
    if (thread() >= 32) {
        return;
    }
    __half* factors = reinterpret_cast<__half*>(blockMemory);
    float* products = reinterpret_cast<float*>(factors + 512);
    for (int cell = thread(); cell < 256; cell += 32) {
        factors[cell] = __float2half_rn(2049 + cell);
        factors[256 + cell] = __float2half_rn(cell % 17 == 0);
    }
    __syncwarp();
    wmma::fragment<wmma::matrix_a, 16, 16, 16, __half, wmma::col_major> left;
    wmma::fragment<wmma::matrix_b, 16, 16, 16, __half, wmma::row_major> right;
    wmma::fragment<wmma::accumulator, 16, 16, 16, float> sums;
    wmma::fill_fragment(sums, 0);
    wmma::load_matrix_sync(left, factors + OFFSET, STRIDE);
    wmma::load_matrix_sync(right, factors + 256, 16);
    wmma::mma_sync(sums, left, right, sums);
    wmma::store_matrix_sync(products, sums, 16, wmma::mem_row_major);
    values[thread()] = products[thread()];
}

static void transposesInHalves(int* values) { multiply<0, 16>(values); }

static void misalignsATile(int* values) { multiply<8, 16>(values); }

static void misalignsAStride(int* values) { multiply<0, 24>(values); }

ADD_KERNEL(writesPastItsBuffer)
ADD_KERNEL(readsBeforeItsBuffer)
ADD_KERNEL(writesPastSharedMemory)
ADD_KERNEL(readsHostMemory)
ADD_KERNEL(stridesOverBanks)
ADD_KERNEL(skipsABarrier)
ADD_KERNEL(divergesInAWarp)
ADD_KERNEL(recordsItsTurn)
ADD_KERNEL(reverses)
ADD_KERNEL(reversesWithoutABarrier)
ADD_KERNEL(transposesInHalves)
ADD_KERNEL(misalignsATile)
ADD_KERNEL(misalignsAStride)
