// Chooses a texture's level by the footprint of a ray cone. MipSelector.java explains how.
#pragma once

#include "core/Scalars.cuh"
#include "shared/SceneStructs.cuh"

struct MipSelector {
    bool filters = false;
    // The dot products of the triangle's edges, in units of the largest texel.
    float firstSquared = 0;
    float product = 0;
    float secondSquared = 0;

    // Takes the triangle's edges from its first corner, and the cone's width there, which is 0 for the finest level.
    __device__ static MipSelector of(Vec3 firstEdge, Vec3 secondEdge, float width) {
        float scale = 1 / square(java::MipSelector::MAX_TEXEL * width);
        return {
            width > 0,
            dot(firstEdge, firstEdge) * scale,
            dot(firstEdge, secondEdge) * scale,
            dot(secondEdge, secondEdge) * scale};
    }

    // Takes the change of the mesh's texture coordinates along the two edges.
    __device__ int levelOf(const Texture& texture, Vec3 firstDelta, Vec3 secondDelta) const {
        if (!filters) {
            return 0;
        }
        Vec3 first = {texture.width * dot(texture.uRow, firstDelta), texture.height * dot(texture.vRow, firstDelta), 0};
        Vec3 second = {
            texture.width * dot(texture.uRow, secondDelta), texture.height * dot(texture.vRow, secondDelta), 0};
        float area = fabsf(cross(first, second).z);
        float norm =
            secondSquared * dot(first, first) - 2 * product * dot(first, second) + firstSquared * dot(second, second);
        float texelsSquared = 2 * area * (area / norm);
        float limit = fmaxf(square(max(texture.width, texture.height) / java::MipSelector::MIN_ATLAS_SIDE), area);
        return texelsSquared > 1 ? ilogbf(fminf(texelsSquared, limit)) / 2 : 0;
    }
};
