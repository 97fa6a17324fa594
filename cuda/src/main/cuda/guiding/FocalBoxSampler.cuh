// Samples directions towards uniform points in some boxes, each in proportion to its irradiance.
#pragma once

#include "core/Hashes.cuh"
#include "core/Scalars.cuh"
#include "shared/LightStructs.cuh"

class FocalBoxSampler {
public:
    // The irradiance from all boxes.
    float total = 0;

    __device__ FocalBoxSampler(const FocalBoxes& all, Vec3 position, Vec3 normal)
        : all(all), position(position), normal(normal) {
        for (int number = 0; number < all.count; number++) {
            total += weightOf(all.boxes[number]);
        }
    }

    // The first number chooses the box, and the others a point in it.
    __device__ Vec3 sample(float choice, UniformPair numbers, float w) const {
        int chosen = 0;
        for (float rest = choice * total; chosen < all.count - 1 && !((rest -= weightOf(all.boxes[chosen])) < 0);) {
            chosen++;
        }
        const FocalBox& box = all.boxes[chosen];
        return unit(
            box.center + box.longAxis * (2 * numbers.u - 1) + box.middleAxis * (2 * numbers.v - 1)
            + box.shortAxis * (2 * w - 1) - position);
    }

    // Per solid angle; 0 for a receiver that faces no box.
    __device__ float pdf(Vec3 direction) const {
        float mixture = 0;
        for (int number = 0; number < all.count; number++) {
            const FocalBox& box = all.boxes[number];
            float entry = 0;
            float exit = INF;
            float volume = 8;
            for (int side = 0; side < 3; side++) {
                Vec3 axis = side == 0 ? box.longAxis : side == 1 ? box.middleAxis : box.shortAxis;
                float toCenter = dot(axis, box.center - position) / dot(axis, direction);
                float half = fabsf(dot(axis, axis) / dot(axis, direction));
                entry = fmaxf(entry, toCenter - half);
                exit = fminf(exit, toCenter + half);
                volume *= length(axis);
            }
            if (exit > entry) {
                mixture +=
                    weightOf(box) * (exit - entry) * (square(exit) + exit * entry + square(entry)) / (3 * volume);
            }
        }
        return total > 0 ? mixture / total : 0;
    }

private:
    FocalBoxes all;
    Vec3 position;
    Vec3 normal;

    __device__ float weightOf(const FocalBox& box) const {
        Vec3 toCenter = box.center - position;
        float softened =
            dot(toCenter, toCenter) + (dot(box.longAxis, box.longAxis) + dot(box.middleAxis, box.middleAxis)) / 2;
        return fmaxf(0, box.intensity * dot(normal, toCenter) / (sqrtf(softened) * softened));
    }
};
