#include "TensorCores.h"

#include <cuda.h>

#include <algorithm>

#include "DeviceMemory.h"
#include "Knobs.h"
#include "Scheduler.h"

namespace standin {
namespace {

// In bytes. The programming guide requires it of the pointer, and the PTX manual of every row or column.
constexpr int LINE_ALIGNMENT = 32;

template <class TileType, class Value>
struct Transfer {
    TileType& tile;
    Value* memory;
    unsigned stride;
    bool byColumns;

    // Returns the first lane's arguments, after checking that all lanes agree and that the memory is valid.
    static const Transfer& agreed(void* const* lanes) {
        const Transfer& first = *static_cast<Transfer*>(lanes[0]);
        for (int lane = 1; lane < LANES; lane++) {
            const Transfer& other = *static_cast<Transfer*>(lanes[lane]);
            if (other.memory != first.memory || other.stride != first.stride || other.byColumns != first.byColumns) {
                fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "the lanes of a warp name different tiles");
            }
        }
        if (isOnThreadStack(first.memory)) {
            fault(CUDA_ERROR_INVALID_ADDRESS_SPACE, "a tile must lie in shared or global memory");
        }
        for (int line = 0; line < SIDE; line++) {
            checkAccess(first.memory + line * first.stride, SIDE * sizeof(Value), LINE_ALIGNMENT);
        }
        return first;
    }

    auto& cell(int line, int place) const { return byColumns ? tile.cells[place][line] : tile.cells[line][place]; }
};

struct Product {
    Tile& result;
    const Tile& left;
    const Tile& right;
    const Tile& addend;
};

} // namespace

void fillTile(Tile& tile, float value) {
    for (int row = 0; place.thread.x % LANES == 0 && row < SIDE; row++) {
        std::fill_n(tile.cells[row], SIDE, value);
    }
}

void loadTile(Tile& tile, const __half* source, unsigned stride, bool byColumns) {
    using Load = Transfer<Tile, const __half>;
    Load mine = {tile, source, stride, byColumns};
    syncWarp(ALL_LANES, &mine, [](void* const* lanes) {
        Load load = Load::agreed(lanes);
        for (int line = 0; line < SIDE; line++) {
            for (int place = 0; place < SIDE; place++) {
                load.cell(line, place) = __half2float(load.memory[line * load.stride + place]);
            }
        }
    });
}

void storeTile(const Tile& tile, float* target, unsigned stride, bool byColumns) {
    using Store = Transfer<const Tile, float>;
    Store mine = {tile, target, stride, byColumns};
    syncWarp(ALL_LANES, &mine, [](void* const* lanes) {
        Store store = Store::agreed(lanes);
        for (int line = 0; line < SIDE; line++) {
            for (int place = 0; place < SIDE; place++) {
                store.memory[line * store.stride + place] = store.cell(line, place);
            }
        }
    });
}

void multiplyTiles(Tile& result, const Tile& left, const Tile& right, const Tile& addend) {
    Product mine = {result, left, right, addend};
    syncWarp(ALL_LANES, &mine, [](void* const* lanes) {
        const Product& product = *static_cast<Product*>(lanes[0]);
        Tile sums = product.addend;
        int terms = knobs.brokenTensorCores ? SIDE / 2 : SIDE;
        for (int term = 0; term < terms; term++) {
            for (int row = 0; row < SIDE; row++) {
                for (int column = 0; column < SIDE; column++) {
                    sums.cells[row][column] += product.left.cells[row][term] * product.right.cells[term][column];
                }
            }
        }
        product.result = sums;
    });
}

void multiplyAdd(float (&sums)[4], unsigned upper, unsigned lower, unsigned right) {
    struct Operands {
        float* sums;
        unsigned left[2];
        unsigned right;
    };
    Operands mine = {sums, {upper, lower}, right};
    syncWarp(ALL_LANES, &mine, [](void* const* lanes) {
        auto halfOf = [](unsigned word, int place) {
            return __half2float({static_cast<unsigned short>(word >> 16 * place)});
        };
        float left[16][8];
        float right[8][8];
        for (int lane = 0; lane < LANES; lane++) {
            const Operands& of = *static_cast<Operands*>(lanes[lane]);
            for (int cell = 0; cell < 4; cell++) {
                left[lane / 4 + cell / 2 * 8][lane % 4 * 2 + cell % 2] = halfOf(of.left[cell / 2], cell % 2);
                right[lane % 4 * 2 + cell % 2][lane / 4] = halfOf(of.right, cell % 2);
            }
        }
        float product[16][8] = {};
        for (int row = 0; row < 16; row++) {
            for (int term = 0; term < (knobs.brokenTensorCores ? 4 : 8); term++) {
                for (int column = 0; column < 8; column++) {
                    product[row][column] += left[row][term] * right[term][column];
                }
            }
        }
        for (int lane = 0; lane < LANES; lane++) {
            for (int cell = 0; cell < 4; cell++) {
                static_cast<Operands*>(lanes[lane])->sums[cell] +=
                    product[lane / 4 + cell / 2 * 8][lane % 4 * 2 + cell % 2];
            }
        }
        knobs.multiplications += 16 * 8 * 8;
    });
}

} // namespace standin
