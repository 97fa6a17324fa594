// Thread, warp and lane indices. Every launch is one-dimensional, in whole warps.
//
// A kernel that needs many registers also gives __launch_bounds__ the blocks that a multiprocessor is to hold. Left to
// itself, the assembler spills registers to make room for more.
#pragma once

#include "shared/JavaConstants.cuh"

using java::Kernel::WARP, java::Kernel::BLOCK;

constexpr int WARPS = BLOCK / WARP;
constexpr unsigned ALL_LANES = 0xFFFFFFFF;

// The memory that a block's threads share. Its size is given at the launch.
extern __shared__ __align__(32) unsigned char blockMemory[];

__device__ inline int threadNumber() { return blockIdx.x * blockDim.x + threadIdx.x; }
__device__ inline int warpNumber() { return threadNumber() / WARP; }
__device__ inline int warpInBlock() { return threadIdx.x / WARP; }
__device__ inline int lane() { return threadIdx.x % WARP; }

// How many of the lanes in a mask come before this one.
__device__ inline int rankAmong(unsigned lanes) { return __popc(lanes & ((1u << lane()) - 1)); }

// This warp's part of the block's shared memory.
__device__ inline unsigned char* warpMemory(int bytesPerWarp) { return blockMemory + warpInBlock() * bytesPerWarp; }
