// Marches a warp's share of rays, one in each lane. A lane whose ray is done takes the next, so that the tensor cores
// work on full tiles. All lanes of the warp must call it together.
#pragma once

#include "core/Threads.cuh"
#include "lsnif/Queries.cuh"

class QueryStream {
public:
    __device__ QueryStream(const Architecture& architecture, const VoxelGrid& grid, int firstRay, int endRay)
        : query{architecture, grid, {}}, nextRay(firstRay), endRay(endRay) {}

    // This lane's query and the number of its ray, if it has one.
    Query query;
    int index = IDLE;

    __device__ bool isBusy() const { return index != IDLE; }

    // Brings as many lanes as it can to a query, and returns false if there is none. The loader gives a number's ray.
    template <class Loader>
    __device__ bool next(Loader load) {
        while (true) {
            if (isBusy() && !query.ray.arrive(query.grid)) {
                finish();
            }
            unsigned idle = __ballot_sync(ALL_LANES, !isBusy());
            if (idle == 0 || nextRay >= endRay) {
                return idle != ALL_LANES;
            }
            if (!isBusy() && nextRay + rankAmong(idle) < endRay) {
                index = nextRay + rankAmong(idle);
                enter(load(index));
            }
            nextRay += __popc(idle);
        }
    }

    // The lane's ray goes on after a segment.
    __device__ void proceed(Segment last) { query.ray.position = last.end; }

    __device__ void finish() { index = IDLE; }

private:
    static constexpr int IDLE = -1;

    int nextRay;
    int endRay;

    __device__ void enter(Ray ray) {
        // The paper's network is trained on endless rays, so it must see the voxels past a shadow ray's end too.
        ray.maxDistance = query.architecture.runWise ? ray.maxDistance : INFINITY;
        query.ray = GridRay::entering(query.grid, ray);
    }
};
