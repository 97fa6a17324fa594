// Finds a triangle near a point, so that a model's hit can read the mesh's textures. TriangleGrid.java builds the grid.
#pragma once

#include "core/MaterialPoint.cuh"

// A point on a triangle's plane, which may lie outside the triangle. The triangle is -1 if none was found.
struct NearTriangle {
    int triangle = -1;
    float u = 0;
    float v = 0;
};

// -1 for a cell that is empty or outside.
__device__ inline int triangleIn(const TriangleGrid& grid, int column, int row, int layer) {
    if ((column | row | layer) < 0 || column >= grid.columns || row >= grid.rows || layer >= grid.layers) {
        return -1;
    }
    int cell = (layer * grid.rows + row) * grid.columns + column;
    const unsigned* word = grid.words + 2 * (cell / 32);
    unsigned bit = 1u << cell % 32;
    return word[0] & bit ? grid.triangles[word[1] + __popc(word[0] & (bit - 1))] : -1;
}

// Projects a position on the nearest triangle with this material slot, among those of the cells around it.
__device__ inline NearTriangle locate(const TriangleGrid& grid, const Mesh& mesh, Vec3 position, int slot) {
    Vec3 place = (position - grid.origin) * grid.cellsPerUnit - splat((grid.span - 1) / 2.0f);
    int span = grid.span;
    int column = static_cast<int>(floorf(place.x));
    int row = static_cast<int>(floorf(place.y));
    int layer = static_cast<int>(floorf(place.z));
    NearTriangle nearest;
    float nearestDistance = FLT_MAX;
    for (int cell = 0; cell < span * span * span; cell++) {
        int triangle = triangleIn(grid, column + cell % span, row + cell / span % span, layer + cell / (span * span));
        if (triangle < 0 || triangle == nearest.triangle || materialSlot(mesh, triangle) != slot) {
            continue;
        }
        Corners corners(mesh, triangle, 0, 0);
        Vec3 corner = corners.mesh->positions[corners.first];
        Vec3 first = (corners.mesh->positions[corners.second] - corner) * grid.cellsPerUnit;
        Vec3 second = (corners.mesh->positions[corners.third] - corner) * grid.cellsPerUnit;
        Vec3 offset = (position - corner) * grid.cellsPerUnit;
        float product = dot(first, second);
        float determinant = dot(first, first) * dot(second, second) - square(product);
        float u = (dot(second, second) * dot(offset, first) - product * dot(offset, second)) / determinant;
        float v = (dot(first, first) * dot(offset, second) - product * dot(offset, first)) / determinant;
        Vec3 projection = first * u + second * v;
        Vec3 offPlane = offset - projection;
        Vec3 inPlane = projection
            - (first * fmaxf(u, 0) + second * fmaxf(v, 0)) / (fmaxf(u, 0) + fmaxf(v, 0) + fmaxf(1 - u - v, 0));
        float distance = dot(offPlane, offPlane) + java::TriangleGrid::IN_PLANE_WEIGHT * dot(inPlane, inPlane);
        if (distance < nearestDistance && fabsf(u) + fabsf(v) < java::TriangleGrid::MAX_WEIGHT) {
            nearest = {triangle, u, v};
            nearestDistance = distance;
        }
    }
    return nearest;
}
