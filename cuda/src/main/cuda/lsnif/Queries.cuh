// Builds the network's inputs for a ray that has reached an occupied voxel. The number of points and segments varies by
// model, so they are recomputed when needed instead of being kept in registers.
#pragma once

#include "lsnif/GridRays.cuh"
#include "lsnif/Halves.cuh"

// An interval of a ray, in voxels, for which the network predicts whether it holds the hit.
struct Segment {
    int number;
    float start;
    float end;
};

constexpr int TAPS = 4;

// The four bilinear taps around a point in one level of the hash grid.
struct Lookup {
    int entry;
    int rowStep;
    float across;
    float up;

    __device__ Lookup(const HashLevel& level, const Face& face) : rowStep(level.rowStep) {
        float column = rintf(face.across * level.cellsPerVoxel - 0.5f);
        float row = rintf(face.up * level.cellsPerVoxel - 0.5f);
        across = face.across * level.cellsPerVoxel - column;
        up = face.up * level.cellsPerVoxel - row;
        unsigned start = face.plane * static_cast<unsigned>(java::HashLevel::PLANE_HASH) >> (32 - level.hashBits);
        entry = (start + static_cast<int>(row) * rowStep + static_cast<int>(column)) & ((1 << level.hashBits) - 1);
    }

    __device__ int entryOf(int tap) const { return entry + tap % 2 + tap / 2 * rowStep; }

    __device__ float weightOf(int tap) const { return (tap % 2 ? across : 1 - across) * (tap / 2 ? up : 1 - up); }

    // readFeature(level, entry, feature) reads the table.
    template <class Level, class Reader, class Inputs>
    __device__ void interpolate(const Level& level, Reader readFeature, int features, Inputs inputs) const {
        for (int feature = 0; feature < features; feature++) {
            float value = 0;
            for (int tap = 0; tap < TAPS; tap++) {
                value += weightOf(tap) * readFeature(level, entryOf(tap), feature);
            }
            inputs[feature] = toHalf(value);
        }
    }
};

struct Query {
    const Architecture& architecture;
    const VoxelGrid& grid;
    GridRay ray;

    // Visits the segments in order, until the visitor returns false. Returns the last one visited.
    template <class Visitor>
    __device__ Segment walkSegments(Visitor visit) const {
        if (!architecture.runWise) {
            visit(Segment{0, 0, ray.end});
            return {0, 0, ray.end};
        }
        Segment last = {};
        walkRun([&](int number, float start, const Face& ahead) {
            last = {number, start, start + ahead.length};
            return visit(last);
        });
        return last;
    }

    __device__ Segment lastSegment() const {
        return walkSegments([](Segment) { return true; });
    }

    // Visits each point's look-up in each level, with the first of the inputs that it fills.
    template <class Level, class Visitor>
    __device__ void forEachLookup(const Level* levels, Visitor visit) const {
        forEachPoint([&](int point, const Face& face) {
            for (int level = 0; level < architecture.levels; level++) {
                int firstInput = (point * architecture.levels + level) * architecture.features;
                visit(levels[level], Lookup(levels[level].layout, face), firstInput);
            }
        });
    }

    // Writes the non-zero inputs; the caller clears the others.
    template <class Level, class Reader, class Inputs>
    __device__ void encode(const Level* levels, Reader readFeature, Inputs inputs) const {
        forEachLookup(levels, [&](const Level& level, const Lookup& lookup, int firstInput) {
            lookup.interpolate(level, readFeature, architecture.features, inputs.from(firstInput));
        });
        if (architecture.runWise) {
            encodeRun(inputs);
        }
    }

private:
    template <class Inputs>
    __device__ void encodeRun(Inputs inputs) const {
        for (int axis = 0; axis < 3; axis++) {
            inputs[architecture.directionInput + axis] = toHalf(ray.direction[axis]);
        }
        inputs[architecture.headStartInput] = toHalf(ray.findFace(-1).length + (ray.position == 0));
        walkRun([&](int number, float, const Face& ahead) {
            inputs[architecture.lengthInput + number] = toHalf(ahead.length);
            return true;
        });
    }

    // As RunQueryBuilder.java: visits consecutive occupied voxels, one for each segment.
    template <class Visitor>
    __device__ void walkRun(Visitor visit) const {
        GridRay walker = ray;
        for (int number = 0; number < architecture.segments; number++) {
            if (number > 0 && !walker.isInOccupiedVoxel(grid)) {
                return;
            }
            Face ahead = walker.findFace(1);
            if (!visit(number, walker.position, ahead)) {
                return;
            }
            walker.position += ahead.length;
        }
    }

    template <class Visitor>
    __device__ void forEachPoint(Visitor visit) const {
        if (architecture.runWise) {
            visit(0, ray.findFace(-1));
            walkRun([&](int number, float, const Face& ahead) {
                visit(number + 1, ahead);
                return true;
            });
            return;
        }
        // As WholeRayQueryBuilder.java: a point where the ray enters each occupied voxel.
        GridRay walker = ray;
        for (int point = 0; point < architecture.points && walker.skipEmptySpace(grid); point++) {
            visit(point, walker.findFace(-1));
            walker.position += walker.findFace(1).length;
        }
    }
};
