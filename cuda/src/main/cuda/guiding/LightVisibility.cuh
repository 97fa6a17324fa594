// For each kind of light and each cell of a grid, the share of its light that nothing blocks.
#pragma once

#include "core/Scalars.cuh"
#include "shared/LightStructs.cuh"

__device__ inline float visibleShare(const LightVisibility& visibility, int kind, Vec3 point) {
    using java::CellGrid::SIDE;
    if (!visibility.shares) {
        return 1;
    }
    Vec3 place = (point - visibility.corner) * visibility.cellsPerUnit;
    int cell = kind;
    for (int axis = 2; axis >= 0; axis--) {
        cell = cell * SIDE + static_cast<int>(clamp(place[axis], 0.0f, SIDE - 1.0f));
    }
    return visibility.shares[cell];
}
