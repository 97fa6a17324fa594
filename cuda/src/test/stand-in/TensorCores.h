// The work behind mma.h and Mma.cuh. A warp's tile of mma.h lives in the fragment of its first lane.
#pragma once

#include "include/cuda_fp16.h"

namespace standin {

constexpr int SIDE = 16;

struct Tile {
    float cells[SIDE][SIDE];
};

void fillTile(Tile& tile, float value);

// The stride counts values from one row to the next or, by columns, from one column to the next.
void loadTile(Tile& tile, const __half* source, unsigned stride, bool byColumns);

void storeTile(const Tile& tile, float* target, unsigned stride, bool byColumns);

void multiplyTiles(Tile& result, const Tile& left, const Tile& right, const Tile& addend);

// The instruction mma.m16n8k8, with the PTX manual's assignment of the matrices' cells to the lanes.
void multiplyAdd(float (&sums)[4], unsigned upper, unsigned lower, unsigned right);

} // namespace standin
