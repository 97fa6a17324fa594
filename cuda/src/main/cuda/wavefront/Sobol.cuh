// The first two Sobol dimensions, shuffled and Owen-scrambled anew for each key (Burley 2020), bit for bit as in Java.
#pragma once

#include "core/Hashes.cuh"

namespace sobol {

// A permutation in which each bit depends only on the lower ones; the constants are Vegdahl's.
__device__ inline unsigned scrambleReversed(unsigned value, unsigned key) {
    value ^= value * 0x3D20ADEAu;
    value = (value + key) * ((key >> 16) | 1);
    value ^= value * 0x05526C56u;
    return value ^ (value * 0x53A22864u);
}

// The second dimension, with its bits reversed. Its matrix is Pascal's triangle modulo 2, which nests.
__device__ inline unsigned timesPascalMatrix(unsigned index) {
    index ^= index >> 16;
    index ^= (index & 0xFF00FF00u) >> 8;
    index ^= (index & 0xF0F0F0F0u) >> 4;
    index ^= (index & 0xCCCCCCCCu) >> 2;
    return index ^ ((index & 0xAAAAAAAAu) >> 1);
}

__device__ inline UniformPair draw(unsigned key, int sample) {
    unsigned index = __brev(scrambleReversed(__brev(sample), key));
    return {
        toUnit(__brev(scrambleReversed(index, combine(key, 0)))),
        toUnit(__brev(scrambleReversed(timesPascalMatrix(index), combine(key, 1))))};
}

} // namespace sobol
