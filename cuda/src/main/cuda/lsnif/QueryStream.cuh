// Marches a warp's rays, one in each lane. A lane whose ray is done takes the next, so that the tensor cores work on
// full tiles. All lanes of the warp must call it together.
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

    // Advances each lane to its next query, refilling idle lanes by load(index). Returns false once all rays are done.
    template <class Loader>
    __device__ bool next(Loader load) {
        while (true) {
            if (isBusy() && !query.ray.skipEmptySpace(query.grid)) {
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

    // Moves the lane's ray past a segment.
    __device__ void proceed(Segment last) { query.ray.position = last.end; }

    __device__ void finish() { index = IDLE; }

private:
    static constexpr int IDLE = -1;

    int nextRay;
    int endRay;

    __device__ void enter(Ray ray) {
        // The paper's network is trained on unbounded rays, so it must see the voxels past a shadow ray's end too.
        ray.maxDistance = query.architecture.runWise ? ray.maxDistance : INF;
        query.ray = GridRay::entering(query.grid, ray);
    }
};
