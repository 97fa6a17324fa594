// Points, directions and colours.
#pragma once

#include <cfloat>
#include <cmath>
#include <limits>

// Visual C++ makes the macros for these by overflowing a double, of which nvcc warns.
constexpr float INF = std::numeric_limits<float>::infinity();
constexpr float NOT_A_NUMBER = std::numeric_limits<float>::quiet_NaN();

struct Vec3 {
    float x;
    float y;
    float z;

    __device__ float operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

__device__ inline Vec3 splat(float value) { return {value, value, value}; }
__device__ inline Vec3 operator-(Vec3 a) { return {-a.x, -a.y, -a.z}; }
__device__ inline Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
__device__ inline Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
__device__ inline Vec3 operator*(Vec3 a, Vec3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
__device__ inline Vec3 operator/(Vec3 a, Vec3 b) { return {a.x / b.x, a.y / b.y, a.z / b.z}; }
__device__ inline Vec3 operator*(Vec3 a, float factor) { return a * splat(factor); }
__device__ inline Vec3 operator/(Vec3 a, float divisor) { return a * (1 / divisor); }
__device__ inline void operator+=(Vec3& sum, Vec3 term) { sum = sum + term; }

__device__ inline Vec3 absolute(Vec3 a) { return {fabsf(a.x), fabsf(a.y), fabsf(a.z)}; }
__device__ inline float sum(Vec3 a) { return a.x + a.y + a.z; }
__device__ inline float largest(Vec3 a) { return fmaxf(a.x, fmaxf(a.y, a.z)); }
__device__ inline float smallest(Vec3 a) { return fminf(a.x, fminf(a.y, a.z)); }
__device__ inline float dot(Vec3 a, Vec3 b) { return sum(a * b); }
__device__ inline float length(Vec3 a) { return sqrtf(dot(a, a)); }
__device__ inline Vec3 unit(Vec3 a) { return a / length(a); }

__device__ inline Vec3 cross(Vec3 a, Vec3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
