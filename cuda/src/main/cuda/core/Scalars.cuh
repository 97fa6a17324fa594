// Arithmetic on single numbers.
#pragma once

#include <cmath>

#include "shared/JavaConstants.cuh"

using java::Scalars::PI, java::Scalars::INVERSE_PI, java::Scalars::BELOW_ONE, java::Scalars::EXP_LIMIT;

__device__ inline int clamp(int value, int low, int high) { return min(max(value, low), high); }
__device__ inline float clamp(float value, float low, float high) { return fminf(fmaxf(value, low), high); }
__device__ inline int ceilDiv(int value, int divisor) { return (value + divisor - 1) / divisor; }
__device__ inline int roundUp(int value, int multiple) { return ceilDiv(value, multiple) * multiple; }
__device__ inline float blend(float from, float to, float fraction) { return from + (to - from) * fraction; }
__device__ inline float signOf(float value) { return copysignf(1, value); }
__device__ inline float square(float value) { return value * value; }
__device__ inline float limitedExp(float value) { return expf(clamp(value, -EXP_LIMIT, EXP_LIMIT)); }
__device__ inline float sigmoid(float value) { return 1 / (1 + limitedExp(-value)); }
__device__ inline float sinTurns(float turns) { return sinpif(2 * turns); }
__device__ inline float cosTurns(float turns) { return cospif(2 * turns); }
