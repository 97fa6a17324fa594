// Stage 3: intersects rays with the exact objects.

#include "core/Threads.cuh"
#include "wavefront/ExactTracer.cuh"

extern "C" __global__ __launch_bounds__(BLOCK, 3) void intersectExact(Scene scene, Wave wave) {
    int index = threadNumber();
    if (index < wave.size) {
        const Path& path = wave.queue.paths[index];
        Ray ray = wave.queue.rays[index];
        wave.queue.hits[index] = traceExact(scene, wave, index, {path.sourceInstance, path.sourceTriangle}, ray);
        wave.queue.rays[index].maxDistance = ray.maxDistance;
    }
}
