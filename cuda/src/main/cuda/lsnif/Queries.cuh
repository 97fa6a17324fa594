// What a network is asked about a ray that has arrived in an occupied voxel. How many points and segments that takes
// differs by model, so they are not kept in registers, but found again whenever they are needed.
#pragma once

#include "lsnif/GridRays.cuh"
#include "lsnif/Rows.cuh"

// A stretch of a ray that the network judges, between two of its positions.
struct Segment {
    int number;
    float start;
    float end;
};

constexpr int TAPS = 4;

// The four taps around a point in one level of the hash grid.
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

    // The reader gives a feature of an entry of the level.
    template <class Level, class Reader>
    __device__ void interpolate(const Level& level, Reader readFeature, int features, Rows<__half> inputs) const {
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

    // Writes the inputs that are not zero. The reader gives a feature of an entry of a level.
    template <class Level, class Reader>
    __device__ void encode(const Level* levels, Reader readFeature, Rows<__half> inputs) const {
        forEachLookup(levels, [&](const Level& level, const Lookup& lookup, int firstInput) {
            lookup.interpolate(level, readFeature, architecture.features, inputs.from(firstInput));
        });
        if (architecture.runWise) {
            encodeRun(inputs);
        }
    }

private:
    __device__ void encodeRun(Rows<__half> inputs) const {
        for (int axis = 0; axis < 3; axis++) {
            inputs[architecture.directionInput + axis] = toHalf(ray.direction[axis]);
        }
        inputs[architecture.headStartInput] = toHalf(ray.findFace(-1).length + (ray.position == 0));
        walkRun([&](int number, float, const Face& ahead) {
            inputs[architecture.lengthInput + number] = toHalf(ahead.length);
            return true;
        });
    }

    // The twin of RunBuilder: consecutive occupied voxels, up to the number of segments.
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
        // The twin of WholeRayBuilder: a point where the ray enters each occupied voxel.
        GridRay walker = ray;
        for (int point = 0; point < architecture.points && walker.arrive(grid); point++) {
            visit(point, walker.findFace(-1));
            walker.position += walker.findFace(1).length;
        }
    }
};
