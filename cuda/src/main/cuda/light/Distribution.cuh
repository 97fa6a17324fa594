// A discrete distribution, sampled by inverting its CDF.
#pragma once

#include "core/Scalars.cuh"

struct Distribution {
    // The CDF: count + 1 values from 0 to 1.
    const float* cumulative;
    int count;

    // The index whose CDF interval holds a number in [0, 1).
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

    // The continuous sample in [0, 1): the chosen index, plus the number's offset within its interval, over the count.
    __device__ float place(int index, float uniform) const {
        return (index + fminf((uniform - cumulative[index]) / probability(index), BELOW_ONE)) / count;
    }
};
