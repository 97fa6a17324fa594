// Curves of albedo over the cosine, interpolated at two parameters from a table that AlbedoTable.java computes.
#pragma once

#include "core/Scalars.cuh"

template <int FIRST_NODES, int SECOND_NODES, int CURVES>
class AlbedoTable {
public:
    __device__ void moveTo(const float* table, float first, float second) {
        float firstPlace = clamp(first, 0.0f, BELOW_ONE) * (FIRST_NODES - 1);
        float secondPlace = clamp(second, 0.0f, BELOW_ONE) * (SECOND_NODES - 1);
        int row = static_cast<int>(firstPlace);
        int column = static_cast<int>(secondPlace);
        firstFraction = firstPlace - row;
        secondFraction = secondPlace - column;
        node = table + (row * SECOND_NODES + column) * NODE;
    }

    // The cosine's sign is ignored.
    __device__ float at(int curve, float cosine) const {
        float place = fminf(sqrtf(fabsf(cosine)), 1) * (COLUMNS - 1);
        int column = min(static_cast<int>(place), COLUMNS - 2);
        return blend(read(curve * CURVE + column), read(curve * CURVE + column + 1), place - column);
    }

    __device__ float mean(int curve) const { return read(curve * CURVE + COLUMNS); }

private:
    static constexpr int COLUMNS = java::AlbedoTable::COLUMNS;
    static constexpr int CURVE = java::AlbedoTable::CURVE;
    static constexpr int NODE = CURVES * CURVE;

    const float* node = nullptr;
    float firstFraction = 0;
    float secondFraction = 0;

    __device__ float read(int index) const {
        auto inRow = [&](const float* cell) {
            return blend(cell[0], cell[SECOND_NODES > 1 ? NODE : 0], secondFraction);
        };
        return blend(inRow(node + index), inRow(node + index + SECOND_NODES * NODE), firstFraction);
    }
};
