// The light of an environment map, filtered bilinearly and sampled in proportion to its brightness.
#pragma once

#include "core/Hashes.cuh"
#include "light/Distribution.cuh"
#include "light/LightSample.cuh"
#include "shared/LightStructs.cuh"

namespace environment {

__device__ inline Distribution rowsOf(const EnvironmentLight& map) { return {map.rows, map.rowCount}; }

__device__ inline Distribution columnsOf(const EnvironmentLight& map, int row) {
    return {map.columns + row * (map.columnCount + 1), map.columnCount};
}

__device__ inline float pdf(const EnvironmentLight& map, int column, int row, float sine) {
    float probability = rowsOf(map).probability(row) * columnsOf(map, row).probability(column);
    return probability * map.columnCount * map.rowCount / (2 * PI * PI * fmaxf(sine, 1e-6f));
}

// Columns wrap around by at most one texel, and rows are clamped at the poles.
__device__ inline Vec3 texel(const EnvironmentLight& map, int column, int row) {
    int x = column < 0 ? map.width - 1 : column < map.width ? column : 0;
    return map.texels[clamp(row, 0, map.height - 1) * map.width + x];
}

__device__ inline Vec3 lookUp(const EnvironmentLight& map, float across, float down) {
    // Shifted by half a texel, so that truncation gives the right and bottom texels of the four.
    float x = across * map.width + 0.5f;
    float y = down * map.height + 0.5f;
    int right = static_cast<int>(x);
    int bottom = static_cast<int>(y);
    Vec3 above = texel(map, right - 1, bottom - 1) * (right + 1 - x) + texel(map, right, bottom - 1) * (x - right);
    Vec3 below = texel(map, right - 1, bottom) * (right + 1 - x) + texel(map, right, bottom) * (x - right);
    return above * (bottom + 1 - y) + below * (y - bottom);
}

__device__ inline LightSample evaluate(const EnvironmentLight& map, Vec3 direction) {
    float sine = sqrtf(square(direction.x) + square(direction.z));
    float across = 0.5f + map.turns + atan2f(direction.z, direction.x) * (INVERSE_PI / 2);
    across -= across > 1 ? 1 : 0;
    float down = atan2f(sine, direction.y) * INVERSE_PI;
    int row = clamp(static_cast<int>(down * map.rowCount), 0, map.rowCount - 1);
    int column = clamp(static_cast<int>(across * map.columnCount), 0, map.columnCount - 1);
    return {direction, lookUp(map, across, down), INF, pdf(map, column, row, sine), true};
}

__device__ inline LightSample sample(const EnvironmentLight& map, UniformPair numbers) {
    int row = rowsOf(map).choose(numbers.u);
    int column = columnsOf(map, row).choose(numbers.v);
    float down = rowsOf(map).place(row, numbers.u);
    float across = columnsOf(map, row).place(column, numbers.v);
    float sine = sinTurns(down / 2);
    float turns = across - 0.5f - map.turns;
    Vec3 direction = {sine * cosTurns(turns), cosTurns(down / 2), sine * sinTurns(turns)};
    return {direction, lookUp(map, across, down), INF, pdf(map, column, row, sine), true};
}

} // namespace environment
