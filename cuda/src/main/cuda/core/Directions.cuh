// Unit vectors, frames around them, and transforms.
#pragma once

#include "core/Hashes.cuh"
#include "core/Scalars.cuh"
#include "shared/QueueStructs.cuh"
#include "shared/SceneStructs.cuh"

// Normalizes without overflow or underflow. Returns false, and changes nothing, for a zero or non-finite vector.
__device__ inline bool normalize(Vec3& vector) {
    float size = largest(absolute(vector));
    if (!(size > 0 && sum(absolute(vector)) < INF)) {
        return false;
    }
    vector = unit(vector / splat(size));
    return true;
}

__device__ inline Vec3 ring(float radius, float height, float turns) {
    return {radius * cosTurns(turns), radius * sinTurns(turns), height};
}

__device__ inline Vec3 uniformSphere(UniformPair numbers) {
    float height = 1 - 2 * numbers.u;
    return ring(sqrtf(1 - height * height), height, numbers.v);
}

__device__ inline Vec3 cosineHemisphere(UniformPair numbers) {
    return ring(sqrtf(numbers.u), sqrtf(1 - numbers.u), numbers.v);
}

// An orthonormal frame whose Z is a given normal (Duff et al. 2017).
struct Basis {
    Vec3 tangent;
    Vec3 bitangent;
    Vec3 normal;

    __device__ explicit Basis(Vec3 unitNormal) : normal(unitNormal) {
        float sign = signOf(normal.z);
        float scale = -1 / (sign + normal.z);
        float shear = normal.x * normal.y * scale;
        tangent = {1 + sign * normal.x * normal.x * scale, sign * shear, -sign * normal.x};
        bitangent = {shear, sign + normal.y * normal.y * scale, -normal.y};
    }

    __device__ Vec3 toLocal(Vec3 world) const {
        return {dot(tangent, world), dot(bitangent, world), dot(normal, world)};
    }

    __device__ Vec3 toWorld(Vec3 local) const { return tangent * local.x + bitangent * local.y + normal * local.z; }
};

__device__ inline Vec3 transformDirection(const Transform& transform, Vec3 direction) {
    return transform.x * direction.x + transform.y * direction.y + transform.z * direction.z;
}

__device__ inline Vec3 transformPosition(const Transform& transform, Vec3 point) {
    return transformDirection(transform, point) + transform.translation;
}

// Multiplies by the transpose, which takes a normal in the opposite direction to points. The result is not normalized.
__device__ inline Vec3 transformTransposed(const Transform& matrix, Vec3 normal) {
    return {dot(matrix.x, normal), dot(matrix.y, normal), dot(matrix.z, normal)};
}

// The result is not normalized. It stays on the same side of the surface, even in a mirrored instance.
__device__ inline Vec3 normalToRender(const Placement& placement, Vec3 normal) {
    return transformTransposed(placement.toObject, normal);
}
