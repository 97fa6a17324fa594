// Chooses an index in proportion to its weight.
#pragma once

#include "core/Scalars.cuh"

struct Distribution {
    // One more than the count, from 0 to 1.
    const float* cumulative;
    int count;

    // The index whose stretch holds a number from 0 up to, but without, 1.
    __device__ int choose(float uniform) const {
        int low = 0;
        for (int high = count - 1; low < high;) {
            int middle = (low + high) / 2;
            if (cumulative[middle + 1] <= uniform) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    __device__ float probability(int index) const { return cumulative[index + 1] - cumulative[index]; }

    // From 0 to 1 over all indices: the index, plus where the number that chose it lies within its stretch.
    __device__ float place(int index, float uniform) const {
        return (index + fminf((uniform - cumulative[index]) / probability(index), BELOW_ONE)) / count;
    }
};
