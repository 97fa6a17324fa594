// The directional albedo of a GGX coat, interpolated by F0 between the two tables that CoatAlbedo.java computes.
#pragma once

#include "core/Scalars.cuh"

struct CoatAlbedo {
    const float* ifClear;
    const float* ifMirror;
    float roughness;
    float f0;

    __device__ float at(float cosine) const {
        float place = clamp(cosine, 0.0f, BELOW_ONE) * (java::CoatAlbedo::SIDE - 1);
        int column = static_cast<int>(place);
        return blend(inColumn(column), inColumn(column + 1), place - column);
    }

    __device__ float mean() const { return inColumn(java::CoatAlbedo::SIDE); }

private:
    __device__ float inColumn(int column) const {
        using java::CoatAlbedo::ROW;
        float place = clamp(roughness, 0.0f, BELOW_ONE) * (java::CoatAlbedo::SIDE - 1);
        int row = static_cast<int>(place);
        return blend(inCell(row * ROW + column), inCell((row + 1) * ROW + column), place - row);
    }

    __device__ float inCell(int cell) const { return blend(ifClear[cell], ifMirror[cell], f0); }
};
