// The warp matrix functions for 16 x 16 x 16 tiles of halves, with sums in floats.
//
// A real fragment spreads its tile over the lanes in a way that is not specified. These offer no access to their
// elements, so no kernel can come to depend on a layout.
#pragma once

#include <type_traits>

#include "../TensorCores.h"

namespace nvcuda::wmma {

struct matrix_a;
struct matrix_b;
struct accumulator;
struct row_major;
struct col_major;

enum layout_t { mem_row_major, mem_col_major };

template <class Use, int M, int N, int K, class Value, class Order = void>
struct fragment {
    static_assert(M == standin::SIDE && N == standin::SIDE && K == standin::SIDE);
    static_assert(std::is_same_v<Value, std::conditional_t<std::is_same_v<Use, accumulator>, float, __half>>);

    standin::Tile standInTile;
};

using Sums = fragment<accumulator, 16, 16, 16, float>;

inline void fill_fragment(Sums& sums, float value) { standin::fillTile(sums.standInTile, value); }

template <class Use, class Order>
void load_matrix_sync(fragment<Use, 16, 16, 16, __half, Order>& factors, const __half* source, unsigned stride) {
    standin::loadTile(factors.standInTile, source, stride, std::is_same_v<Order, col_major>);
}

inline void store_matrix_sync(float* target, const Sums& sums, unsigned stride, layout_t order) {
    standin::storeTile(sums.standInTile, target, stride, order == mem_col_major);
}

template <class LeftOrder, class RightOrder>
void mma_sync(
    Sums& result,
    const fragment<matrix_a, 16, 16, 16, __half, LeftOrder>& left,
    const fragment<matrix_b, 16, 16, 16, __half, RightOrder>& right,
    const Sums& addend) {
    standin::multiplyTiles(result.standInTile, left.standInTile, right.standInTile, addend.standInTile);
}

} // namespace nvcuda::wmma
