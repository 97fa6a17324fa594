// The directional albedo of isotropic GGX facets, from the table that GgxAlbedo.java computes.
#pragma once

#include "core/Scalars.cuh"

struct GgxAlbedo {
    const float* table;
    float roughness;

    __device__ float at(float cosine, float f0) const {
        float place = clamp(cosine, 0.0f, BELOW_ONE) * (java::GgxAlbedo::SIDE - 1);
        int column = static_cast<int>(place);
        return blend(inColumn(column, f0), inColumn(column + 1, f0), place - column);
    }

    __device__ float mean(float f0) const { return inColumn(java::GgxAlbedo::SIDE, f0); }

private:
    __device__ float inColumn(int column, float f0) const {
        using java::GgxAlbedo::ROW;
        float place = clamp(roughness, 0.0f, BELOW_ONE) * (java::GgxAlbedo::SIDE - 1);
        int row = static_cast<int>(place);
        const float* cell = table + row * ROW + 2 * column;
        return blend(blend(cell[0], cell[1], f0), blend(cell[ROW], cell[ROW + 1], f0), place - row);
    }
};
