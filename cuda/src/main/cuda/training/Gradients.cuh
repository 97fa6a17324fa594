// Gradients are computed in floats and summed in fixed point. Integer addition is associative, so training repeats bit
// for bit, which it would not with atomic additions of floats.
#pragma once

// A resolution of 2e-10 and a range of 2e9.
constexpr float GRADIENT_SCALE = 0x1p32f;

__device__ inline void addGradient(unsigned long long& sum, float gradient) {
    long long steps = __float2ll_rn(gradient * GRADIENT_SCALE);
    if (steps != 0) {
        atomicAdd(&sum, static_cast<unsigned long long>(steps));
    }
}

__device__ inline float valueOfGradient(unsigned long long sum) { return static_cast<long long>(sum) / GRADIENT_SCALE; }
