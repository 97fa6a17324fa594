// The tensor cores' instruction mma.m16n8k8. Unlike wmma, it documents which lane holds what, so sums can be activated
// in their registers. With a lane's group = lane / 4 and its member = lane % 4:
//
// - `upper` and `lower` are the columns 2 member and 2 member + 1 of the left matrix's rows `group` and `group + 8`;
// - `right` is the rows 2 member and 2 member + 1 of the right matrix's column `group`;
// - `sums` has the same places as `upper`, and then as `lower`.
#pragma once

// The stand-in has its own.
#ifdef __CUDACC__
__device__ inline void multiplyAdd(float (&sums)[4], unsigned upper, unsigned lower, unsigned right) {
    asm volatile("mma.sync.aligned.m16n8k8.row.col.f32.f16.f16.f32 {%0, %1, %2, %3}, {%4, %5}, {%6}, {%0, %1, %2, %3};"
                 : "+f"(sums[0]), "+f"(sums[1]), "+f"(sums[2]), "+f"(sums[3])
                 : "r"(upper), "r"(lower), "r"(right));
}
#endif
