// Marches a ray to the first sign change in a signed distance grid. DistanceMarcher.java explains the constants.
#pragma once

#include "core/Directions.cuh"
#include "shared/ModelStructs.cuh"

using java::BrickLattice::CELL_BITS, java::BrickLattice::CELLS;

// In cells.
__device__ inline Vec3 sizeOf(const DistanceGrid& grid) {
    Vec3 bricks = {
        static_cast<float>(grid.bricksX), static_cast<float>(grid.bricksY), static_cast<float>(grid.bricksZ)};
    return bricks * CELLS;
}

// In an empty brick, only the sign is meaningful.
struct DistanceCell {
    int entry;
    Vec3 corner;
    float taps[8];

    __device__ DistanceCell(const DistanceGrid& grid, Vec3 point)
        : corner{floorf(point.x), floorf(point.y), floorf(point.z)} {
        using java::DistanceGrid::UNIT, java::DistanceGrid::UNKNOWN, java::DistanceGrid::SIDE_SHIFT,
            java::DistanceGrid::SIDE_MASK, java::DistanceGrid::FILLER_SAMPLES;
        int x = static_cast<int>(corner.x);
        int y = static_cast<int>(corner.y);
        int z = static_cast<int>(corner.z);
        entry = grid.entries[((z >> CELL_BITS) * grid.bricksY + (y >> CELL_BITS)) * grid.bricksX + (x >> CELL_BITS)];
        constexpr int ROW = java::DistanceGrid::SIDE;
        int first = isStored() ? entry + (z % CELLS * ROW + y % CELLS) * ROW + x % CELLS
                               : grid.firstFiller + (entry >> SIDE_SHIFT & SIDE_MASK) * FILLER_SAMPLES;
        for (int tap = 0; tap < 8; tap++) {
            int sample = grid.samples[first + (tap / 4 * ROW + tap / 2 % 2) * ROW + tap % 2];
            taps[tap] = sample == UNKNOWN ? NOT_A_NUMBER : sample * UNIT;
        }
    }

    __device__ bool isStored() const { return entry >= 0; }

    __device__ bool isHole() const {
        float distance = distanceAt(corner);
        return isStored() && distance != distance;
    }

    __device__ float distanceAt(Vec3 point) const {
        Vec3 fraction = point - corner;
        return blend(bilinear(0, 1, fraction.x, 2, fraction.y), bilinear(4, 1, fraction.x, 2, fraction.y), fraction.z);
    }

    __device__ Vec3 gradientAt(Vec3 point) const {
        Vec3 fraction = point - corner;
        return {
            bilinear(1, 2, fraction.y, 4, fraction.z) - bilinear(0, 2, fraction.y, 4, fraction.z),
            bilinear(2, 1, fraction.x, 4, fraction.z) - bilinear(0, 1, fraction.x, 4, fraction.z),
            bilinear(4, 1, fraction.x, 2, fraction.y) - bilinear(0, 1, fraction.x, 2, fraction.y)};
    }

    // Where a ray leaves the empty cube that starts at this brick.
    __device__ float exitOf(Vec3 origin, Vec3 direction) const {
        using java::DistanceGrid::LEAP_BITS, java::DistanceGrid::LEAP_MASK;
        int octant = (direction.x < 0) + 2 * (direction.y < 0) + 4 * (direction.z < 0);
        int code = entry >> octant * LEAP_BITS & LEAP_MASK;
        float reach = (code + (code * code * code >> 4) + 0.5f) * CELLS;
        float exit = INF;
        for (int axis = 0; axis < 3; axis++) {
            float middle = (static_cast<int>(corner[axis]) & -CELLS) + CELLS / 2.0f - origin[axis];
            exit = fminf(exit, (middle + copysignf(reach, direction[axis])) / direction[axis]);
        }
        return exit;
    }

private:
    __device__ float bilinear(int first, int acrossStep, float across, int upStep, float up) const {
        return blend(
            blend(taps[first], taps[first + acrossStep], across),
            blend(taps[first + upStep], taps[first + upStep + acrossStep], across),
            up);
    }
};

// As ArrivalSide.java: for a point too near the surface for the grid to tell its side, the side (1 or -1) from which
// the path arrived. Otherwise 0.
__device__ inline int arrivalSide(const DistanceGrid& grid, Vec3 position, Vec3 arrival, int earlierSide) {
    using java::ArrivalSide::STEP, java::ArrivalSide::STEPS, java::ArrivalSide::CLEAR;
    Vec3 point = (position - grid.corner) * grid.cellsPerUnit;
    // An empty brick gives its side.
    auto distanceHere = [&] { return DistanceCell(grid, point).distanceAt(point); };
    Vec3 room = sizeOf(grid) - point;
    bool within = point.x >= 0 && point.y >= 0 && point.z >= 0 && room.x > 0 && room.y > 0 && room.z > 0;
    if (!within || !(fabsf(distanceHere()) < CLEAR)) {
        return 0;
    }
    float steps = fminf(STEPS, length(arrival) * grid.cellsPerUnit / STEP);
    normalize(arrival);
    float clearest = 0;
    for (int step = 1; step <= steps && fabsf(clearest) < CLEAR; step++) {
        point += arrival * -STEP;
        float distance = distanceHere();
        if (distance != distance) {
            break;
        }
        clearest = fabsf(distance) > fabsf(clearest) ? distance : clearest;
    }
    return fabsf(clearest) < CLEAR && earlierSide != 0 ? earlierSide : (clearest > 0) - (clearest < 0);
}

class DistanceMarcher {
public:
    // 1 in front of the surface, -1 behind it, or 0 while unknown.
    float side;

    __device__ DistanceMarcher(const DistanceGrid& grid, const Ray& ray, int startSide)
        : side(static_cast<float>(startSide)), grid(grid) {
        using java::DistanceMarcher::BORDER;
        origin = (ray.origin - grid.corner) * grid.cellsPerUnit;
        direction = ray.direction * grid.cellsPerUnit;
        distancePerCell = 1 / length(direction);
        direction = direction * distancePerCell;
        direction += signs() * java::GridRays::TINY_DIRECTION;
        Vec3 middle = sizeOf(grid) / 2;
        Vec3 reach = (middle - splat(BORDER)) * signs();
        float entry = fmaxf(0, largest((middle - reach - origin) / direction));
        origin += direction * entry;
        entryDistance = entry * distancePerCell;
        side = entry > 0 ? 0 : side;
        end = fminf(ray.maxDistance / distancePerCell - entry, smallest((middle + reach - origin) / direction));
        Vec3 room = absolute(reach) + splat(1) - absolute(origin - middle);
        end = room.x > 0 && room.y > 0 && room.z > 0 ? end : 0;
    }

    // Returns whether the ray hits. If so, point() and distance() describe the hit.
    __device__ bool march() {
        using java::DistanceMarcher::OVERSHOOT, java::DistanceMarcher::MAX_STEP, java::DistanceMarcher::MAX_PENETRATION,
            java::DistanceMarcher::OWN_SURFACE, java::DistanceMarcher::START_HEIGHT,
            java::DistanceMarcher::START_LENGTH, java::DistanceMarcher::AMBIGUOUS;
        float lift = 0;
        float lastPosition = 0;
        float lastHeight = 0;
        while (end > 0) {
            DistanceCell cell(grid, point() + signs() * java::DistanceMarcher::NUDGE);
            float distance = cell.distanceAt(point());
            if (position == 0) {
                side = fabsf(distance) < OWN_SURFACE ? side : 0;
                lift = fmaxf(0, START_HEIGHT - side * distance);
            }
            float fade = fmaxf(0, 1 - position / START_LENGTH);
            float height = side * distance + lift * fade;
            if (height < 0 && height > -MAX_PENETRATION) {
                float crossing = blend(lastPosition, position, lastHeight / (lastHeight - height));
                if (!DistanceCell(grid, origin + direction * crossing).isHole()) {
                    position = crossing;
                    return true;
                }
                side = 0;
                continue;
            }
            if (position >= end) {
                break;
            }
            if (!(cell.isStored() && side != 0 && height >= 0)) {
                side = cell.isStored() && fabsf(distance) > AMBIGUOUS * fade ? signOf(distance) : 0;
                height = fabsf(distance);
            }
            lastPosition = position;
            lastHeight = height;
            float next = cell.isStored()
                ? position + fminf(fmaxf(0, height) + OVERSHOOT, MAX_STEP)
                : fmaxf(cell.exitOf(origin, direction), position + java::DistanceMarcher::NUDGE);
            position = fminf(next, end);
        }
        return false;
    }

    // Moves a hit onto the surface by one step of Newton's method, and returns the front's normal.
    __device__ Vec3 refine() {
        using java::DistanceMarcher::OVERSHOOT, java::DistanceMarcher::START_LENGTH,
            java::DistanceMarcher::MIN_REFINED_COSINE;
        DistanceCell cell(grid, point());
        Vec3 normal = cell.gradientAt(point());
        if (!cell.isStored() || !(dot(normal, normal) > 0)) {
            return direction * -side;
        }
        normal = unit(normal);
        if (position > START_LENGTH && -side * dot(normal, direction) > MIN_REFINED_COSINE) {
            position += clamp(-cell.distanceAt(point()) / dot(normal, direction), -OVERSHOOT, OVERSHOOT);
        }
        return normal;
    }

    // In grid space.
    __device__ Vec3 point() const { return origin + direction * position; }

    // In the units of the ray that the constructor took.
    __device__ float distance() const { return entryDistance + position * distancePerCell; }

private:
    const DistanceGrid& grid;
    Vec3 origin;
    Vec3 direction;
    float distancePerCell;
    float entryDistance;
    float end;
    float position = 0;

    __device__ Vec3 signs() const {
        return {direction.x < 0 ? -1.0f : 1.0f, direction.y < 0 ? -1.0f : 1.0f, direction.z < 0 ? -1.0f : 1.0f};
    }
};
