// Rounding to half precision.
#pragma once

#include <cuda_fp16.h>

#include "core/Scalars.cuh"

// Saturates, since an infinity would turn the zeros that pad a tile into NaN.
__device__ inline __half toHalf(float value) {
    using java::Trainer::MAX_WEIGHT;
    return __float2half_rn(clamp(value, -MAX_WEIGHT, MAX_WEIGHT));
}
