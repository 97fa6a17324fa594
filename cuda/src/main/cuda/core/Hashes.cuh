// Random numbers as functions of an index, with the same bits as in Java.
#pragma once

#include "shared/JavaConstants.cuh"

// Unsigned, so that products with it wrap as they do in Java.
constexpr unsigned GOLDEN_RATIO = static_cast<unsigned>(java::Hashes::GOLDEN_RATIO);

__device__ inline unsigned combine(unsigned key, int value) {
    unsigned bits = key + (static_cast<unsigned>(value) + 1) * GOLDEN_RATIO;
    bits = (bits ^ (bits >> 16)) * 0x7FEB352Du;
    bits = (bits ^ (bits >> 15)) * 0x846CA68Bu;
    return bits ^ (bits >> 16);
}

__device__ inline float toUnit(unsigned bits) { return (bits >> 8) * 0x1p-24f; }

struct UniformPair {
    float u;
    float v;
};
