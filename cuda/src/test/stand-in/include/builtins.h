// What nvcc gives every CUDA source, for g++. Only what the kernels use is here.
#pragma once

#include <immintrin.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "../DeviceMemory.h"
#include "../Interop.h"
#include "../Scheduler.h"
#include "../TensorCores.h"

#define __global__
#define __device__
#define __noinline__
#define __shared__
#define __launch_bounds__(...)
#define __align__(bytes) __attribute__((aligned(bytes)))

#define threadIdx standin::place.thread
#define blockIdx standin::place.block
#define blockDim standin::place.blockSize

struct int4 {
    int x, y, z, w;
};

// It is copied in one access, as on a GPU, so that banks are counted rightly.
struct alignas(16) uint4 {
    unsigned x, y, z, w;

    uint4() = default;
    uint4(unsigned x, unsigned y, unsigned z, unsigned w) : x(x), y(y), z(z), w(w) {}
    uint4(const uint4& other) { *this = other; }

    __attribute__((always_inline)) void operator=(const uint4& other) {
        __m128i all = *reinterpret_cast<const __m128i*>(&other);
        asm("" : "+x"(all));
        *reinterpret_cast<__m128i*>(this) = all;
    }
};

inline int min(int a, int b) { return a < b ? a : b; }
inline int max(int a, int b) { return a > b ? a : b; }
inline float sinpif(float x) { return sinf(static_cast<float>(M_PI) * x); }
inline float cospif(float x) { return cosf(static_cast<float>(M_PI) * x); }
inline int __popc(unsigned bits) { return std::popcount(bits); }
inline int __ffs(int bits) { return __builtin_ffs(bits); }
inline float __int_as_float(int bits) { return std::bit_cast<float>(bits); }
inline unsigned __float_as_uint(float value) { return std::bit_cast<unsigned>(value); }
inline long long __float2ll_rn(float value) { return _mm_cvtss_si64(_mm_set_ss(value)); }

// As on a GPU, these return the other operand if one is NaN. The C library's do too, but cost a call.
inline float gpuMinimum(float a, float b) { return a < b || b != b ? a : b; }
inline float gpuMaximum(float a, float b) { return a > b || b != b ? a : b; }
#define fminf gpuMinimum
#define fmaxf gpuMaximum

inline unsigned __brev(unsigned bits) {
    bits = (bits & 0x55555555) << 1 | (bits >> 1 & 0x55555555);
    bits = (bits & 0x33333333) << 2 | (bits >> 2 & 0x33333333);
    return __builtin_bswap32((bits & 0x0F0F0F0F) << 4 | (bits >> 4 & 0x0F0F0F0F));
}

// A product that is never fused into an FMA. g++ fuses the others, as nvcc does.
inline float __fmul_rn(float a, float b) {
    float product = a * b;
    asm("" : "+x"(product));
    return product;
}

// Other threads get a turn before the operation, so that its order varies.
template <class Value, class Operation>
Value atomically(Value* address, Operation operation) {
    standin::maybeYield();
    standin::checkAccess(address, sizeof(Value), sizeof(Value));
    return std::exchange(*address, operation(*address));
}

template <class Value>
Value atomicAdd(Value* address, Value term) {
    return atomically(address, [=](Value old) { return old + term; });
}

template <class Value>
Value atomicMin(Value* address, Value other) {
    return atomically(address, [=](Value old) { return other < old ? other : old; });
}

inline void __syncthreads() { standin::syncBlock(false); }
inline int __syncthreads_count(bool vote) { return standin::syncBlock(vote); }

inline uint4 __ldg(const uint4* address) {
    standin::checkAccess(address, sizeof *address, sizeof *address);
    standin::countReadOnly(sizeof *address);
    return *address;
}

// In place of Mma.cuh's.
using standin::multiplyAdd;

inline void __syncwarp(unsigned mask = standin::ALL_LANES) {
    standin::syncWarp(mask, nullptr, [](void* const*) {});
}

// Gives every lane the values of all.
inline std::array<int, standin::LANES> exchangeInWarp(unsigned mask, int value) {
    using Values = std::array<int, standin::LANES>;
    Values values = {value};
    standin::syncWarp(mask, &values, [](void* const* lanes) {
        Values gathered;
        for (int lane = 0; lane < standin::LANES; lane++) {
            gathered[lane] = static_cast<Values*>(lanes[lane])->front();
        }
        for (int lane = 0; lane < standin::LANES; lane++) {
            *static_cast<Values*>(lanes[lane]) = gathered;
        }
    });
    return values;
}

__attribute__((no_sanitize_address)) inline unsigned lanesWith(int wanted, unsigned mask, int value) {
    std::array<int, standin::LANES> values = exchangeInWarp(mask, value);
    unsigned lanes = 0;
    for (int lane = 0; lane < standin::LANES; lane++) {
        lanes |= static_cast<unsigned>(values.data()[lane] == wanted) << lane;
    }
    return lanes;
}

inline unsigned __ballot_sync(unsigned mask, bool vote) { return lanesWith(true, mask, vote); }
inline bool __any_sync(unsigned mask, bool vote) { return __ballot_sync(mask, vote) != 0; }
inline unsigned __match_any_sync(unsigned mask, int value) { return lanesWith(value, mask, value); }
inline int __shfl_sync(unsigned mask, int value, int lane) { return exchangeInWarp(mask, value)[lane & 31]; }

template <class Texel>
Texel surf2Dread(unsigned long long surface, int byteInRow, int row) {
    Texel texel;
    standin::readSurface(surface, byteInRow, row, &texel, sizeof texel);
    return texel;
}
