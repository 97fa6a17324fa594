// Operations on a queue of rays.
#pragma once

#include "shared/JavaConstants.cuh"
#include "shared/QueueStructs.cuh"
#include "wavefront/Surface.cuh"

using java::GBuffer::NOTHING;

// The triangle of a hit that a model predicted.
constexpr int PREDICTED = java::TriangleTracer::NONE;

// Appends a ray that has hit nothing yet. A queue has room for a ray of every sample.
__device__ inline void append(const RayQueue& queue, const Ray& ray, const Path& path) {
    int index = atomicAdd(queue.size, 1);
    queue.rays[index] = ray;
    queue.paths[index] = path;
    queue.hits[index] = {NOTHING};
}

// Whether the ray is a shadow ray that is already blocked.
__device__ inline bool isSettled(const RayQueue& queue, int index) {
    return queue.shadows && queue.hits[index].instance != NOTHING;
}

__device__ inline Surface findSurface(const Scene& scene, const RayQueue& queue, int index, RayCone cone = {}) {
    const Hit& hit = queue.hits[index];
    return hit.triangle == PREDICTED
        ? Surface::onModel(scene, hit.instance, queue.rays[index], queue.predicted[index], cone)
        : Surface::onTriangle(scene, hit, queue.rays[index], cone);
}
