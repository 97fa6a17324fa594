// A ray on its way through a voxel grid. Its direction has length 1 in grid space, so its positions count in voxels.
#pragma once

#include "core/Scalars.cuh"
#include "shared/ModelStructs.cuh"

// Where a ray crosses a face of a voxel.
struct Face {
    // The distance from the ray's position, in voxels.
    float length;
    // The plane's integer coordinate << AXIS_BITS, plus the axis of its normal.
    int plane;
    // The two other coordinates, in the order X, Y, Z.
    float across;
    float up;
};

struct GridRay {
    Vec3 origin;
    Vec3 direction;
    // The distance marched. It is exactly 0 only at the origin of a ray that starts inside the grid.
    float position;
    float end;
    float entryDistance;
    float distancePerVoxel;

    // Advances an object-space ray to where it enters the grid. One that misses the grid, or holds a NaN, gets an end
    // of 0.
    __device__ static GridRay entering(const VoxelGrid& grid, const Ray& ray) {
        Vec3 step = ray.direction * grid.voxelsPerUnit;
        float distancePerVoxel = 1 / length(step);
        step = step * distancePerVoxel;
        Vec3 direction = {awayFromZero(step.x), awayFromZero(step.y), awayFromZero(step.z)};
        float side = grid.resolution;
        Vec3 nearPlanes = {direction.x < 0 ? side : 0, direction.y < 0 ? side : 0, direction.z < 0 ? side : 0};
        Vec3 origin = (ray.origin - grid.corner) * grid.voxelsPerUnit;
        float entry = fmaxf(largest((nearPlanes - origin) / direction), 0);
        float exit = smallest((splat(side) - nearPlanes - origin) / direction);
        origin += direction * entry;
        bool isNear = exit - entry < 2 * side && sum(absolute(origin)) < 6 * side;
        float end = fminf(exit, ray.maxDistance / distancePerVoxel) - entry;
        float position = entry > 0 ? java::GridRays::JUST_ENTERED : 0;
        return {origin, direction, position, isNear && end > 0 ? end : 0, entry * distancePerVoxel, distancePerVoxel};
    }

    __device__ float distanceAt(float place) const { return entryDistance + place * distancePerVoxel; }

    __device__ float positionAt(float distance) const { return (distance - entryDistance) / distancePerVoxel; }

    __device__ bool isInOccupiedVoxel(const VoxelGrid& grid) const { return emptyCubeSide(grid, voxel()) == 0; }

    // Advances to the next occupied voxel. Returns false if the ray ends first.
    __device__ bool skipEmptySpace(const VoxelGrid& grid) {
        while (position < end) {
            Vec3 here = voxel();
            int leap = emptyCubeSide(grid, here);
            if (leap == 0) {
                return true;
            }
            position = smallest((here + splat(0.5f) + signs() * (leap - 0.5f) - origin) / direction);
        }
        return false;
    }

    // The nearest face ahead, for a side of 1, or behind, for -1.
    __device__ Face findFace(float side) const {
        Vec3 here = pointAt(position);
        Vec3 planes = rounded(here + signs() * (java::GridRays::NUDGE + side / 2));
        Vec3 lengths = absolute((planes - here) / direction);
        float shortest = smallest(lengths);
        int axis = lengths.x == shortest ? 0 : lengths.y == shortest ? 1 : 2;
        Vec3 crossing = pointAt(position + side * shortest);
        int plane = static_cast<int>(rintf(crossing[axis])) * (1 << java::Queries::AXIS_BITS) + axis;
        return {shortest, plane, axis == 0 ? crossing.y : crossing.x, axis == 2 ? crossing.y : crossing.z};
    }

private:
    __device__ static float awayFromZero(float component) {
        return component + (component < 0 ? -java::GridRays::TINY_DIRECTION : java::GridRays::TINY_DIRECTION);
    }

    __device__ static Vec3 rounded(Vec3 v) { return {rintf(v.x), rintf(v.y), rintf(v.z)}; }

    __device__ Vec3 signs() const { return {signOf(direction.x), signOf(direction.y), signOf(direction.z)}; }

    // Explicit FMAs: a query is walked more than once, and must find the same voxels each time.
    __device__ Vec3 pointAt(float place) const {
        return {
            fmaf(direction.x, place, origin.x), fmaf(direction.y, place, origin.y), fmaf(direction.z, place, origin.z)};
    }

    __device__ Vec3 voxel() const {
        return rounded(pointAt(position) + (signs() * java::GridRays::NUDGE - splat(0.5f)));
    }

    // The side of the empty cube ahead, or 0 in an occupied voxel; see VoxelGrid.java.
    __device__ int emptyCubeSide(const VoxelGrid& grid, Vec3 voxel) const {
        using java::VoxelGrid::BORDER;
        int side = grid.resolution + 2 * BORDER;
        int cell = (direction.x < 0) + 2 * (direction.y < 0) + 4 * (direction.z < 0);
        for (int axis = 2; axis >= 0; axis--) {
            cell = cell * side + static_cast<int>(clamp(voxel[axis] + BORDER, 0.0f, side - 1.0f));
        }
        return grid.leaps[cell];
    }
};
