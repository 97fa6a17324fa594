// The rays through the samples of one pass's grid.
#pragma once

#include "core/Directions.cuh"
#include "shared/QueueStructs.cuh"

// A sample outside a fisheye's circle gets a ray of length 0.
__device__ inline Ray aim(const CameraRays& camera, int column, int row) {
    using java::Projection::PERSPECTIVE, java::Projection::ORTHOGRAPHIC, java::Projection::EQUIRECTANGULAR;
    float x = camera.firstX + column * camera.stepX;
    float y = camera.firstY + row * camera.stepY;
    auto along = [&](float toRight, float downwards, float ahead) {
        return camera.forward * ahead + camera.right * toRight + camera.down * downwards;
    };
    switch (camera.projection) {
        case PERSPECTIVE:
            return {camera.eye, unit(along(x, y, 1)), INF};
        case ORTHOGRAPHIC:
            return {camera.eye + along(x, y, 0), camera.forward, INF};
        case EQUIRECTANGULAR:
            return {camera.eye, unit(along(cosTurns(y) * sinTurns(x), sinTurns(y), cosTurns(y) * cosTurns(x))), INF};
        default:
            float turns = fmaxf(sqrtf(x * x + y * y), FLT_MIN);
            float sideways = sinTurns(turns) / turns;
            return {
                camera.eye, unit(along(sideways * x, sideways * y, cosTurns(turns))), turns <= camera.rim ? INF : 0};
    }
}
