// Texture look-ups. Filtering is done in software, so that an alpha mask's edge is exactly where it is on the CPU.
#pragma once

#include "core/Scalars.cuh"
#include "shared/SceneStructs.cuh"

struct Texel {
    Vec3 color;
    float alpha;
};

// Applies a wrap mode to a texel index. The index is a float because it may overflow an int.
__device__ inline int wrap(float index, int size, int mode) {
    if (mode != java::Wrap::CLAMP) {
        float period = mode == java::Wrap::REPEAT ? size : 2 * size;
        index = fmodf(index, period);
        index += index < 0 ? period : 0;
        index = fminf(index, 2 * size - 1 - index);
    }
    return static_cast<int>(clamp(index, 0.0f, size - 1.0f));
}

// The weight of the second of two texels. In steps of 1/256, so that the four weights sum to exactly 1.
__device__ inline float secondTexelWeight(const Texture& texture, float fraction) {
    return clamp(texture.smooth ? rintf(256 * fraction) / 256 : floorf(fraction + 0.5f), 0.0f, 1.0f);
}

// The linear values of the texel that starts at a word.
__device__ inline Texel decodeTexel(const Texture& texture, const unsigned* words) {
    const float* toLinear = texture.toLinear;
    unsigned first = words[0];
    if (texture.wordsPerTexel == 1) {
        return {
            {toLinear[first & 0xFF], toLinear[first >> 8 & 0xFF], toLinear[first >> 16 & 0xFF]},
            (first >> 24) / 255.0f};
    }
    if (texture.wordsPerTexel == 2) {
        return {
            {toLinear[first & 0xFFFF], toLinear[first >> 16], toLinear[words[1] & 0xFFFF]},
            (words[1] >> 16) / 65535.0f};
    }
    auto color = [&](int channel) { return fminf(__int_as_float(words[channel]), texture.maxColor); };
    return {{color(0), color(1), color(2)}, __int_as_float(words[3])};
}

// The bitmap spans 0 to 1 in both coordinates, from its top left corner. Level 0 is the finest.
__device__ inline Texel lookUp(const Texture& texture, float u, float v, int level) {
    const unsigned* start = texture.texels;
    int width = texture.width;
    int height = texture.height;
    for (int finer = 0; finer < min(level, texture.mipCount); finer++) {
        start = finer == 0 ? texture.mips : start + width * height * texture.wordsPerTexel;
        width = max(width / 2, 1);
        height = max(height / 2, 1);
    }
    float x = u * width - 0.5f;
    float y = v * height - 0.5f;
    float toRight = secondTexelWeight(texture, x - floorf(x));
    float toBottom = secondTexelWeight(texture, y - floorf(y));
    Texel blended = {};
    for (int row = 0; row < 2; row++) {
        int rowStart = wrap(floorf(y) + row, height, texture.wrapV) * width;
        for (int column = 0; column < 2; column++) {
            int index = rowStart + wrap(floorf(x) + column, width, texture.wrapU);
            Texel texel = decodeTexel(texture, start + index * texture.wordsPerTexel);
            float weight = (column == 0 ? 1 - toRight : toRight) * (row == 0 ? 1 - toBottom : toBottom);
            blended.color += texel.color * weight;
            blended.alpha += texel.alpha * weight;
        }
    }
    return blended;
}
