// Moves a hit on the back of a single-sided face to the front of a face in the same place.

#include "core/Threads.cuh"
#include "wavefront/CoincidentFaces.cuh"

extern "C" __global__ __launch_bounds__(BLOCK, 3) void showFronts(Scene scene, Wave wave) {
    int index = threadNumber();
    if (index >= wave.size || wave.queue.hits[index].instance == NOTHING) {
        return;
    }
    Surface surface = findSurface(scene, wave.queue, index);
    if (!surface.front && !surface.material->doubleSided && !isSolidGlass(*surface.material)) {
        Hit front = findCoincident(scene, wave, index, surface);
        if (front.instance != NOTHING) {
            wave.queue.hits[index] = front;
        }
    }
}
