#include "Banks.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <vector>

#include "Knobs.h"
#include "Scheduler.h"

namespace standin {
namespace {

constexpr size_t BANKS = 32;
constexpr size_t BANK_BYTES = 4;

struct Accesses {
    size_t words;
    std::array<std::vector<size_t>, LANES> firstWords;
};

std::map<const void*, Accesses> byInstruction[MAX_THREADS / LANES];

// A bank serves one word in a pass, to any number of lanes.
size_t passesOf(const Accesses& accesses, size_t turn, size_t firstLane, size_t lanes) {
    std::array<std::set<size_t>, BANKS> wanted;
    size_t passes = 0;
    for (size_t lane = firstLane; lane < firstLane + lanes; lane++) {
        for (size_t part = 0; turn < accesses.firstWords[lane].size() && part < accesses.words; part++) {
            size_t word = accesses.firstWords[lane][turn] + part;
            wanted[word % BANKS].insert(word);
            passes = std::max(passes, wanted[word % BANKS].size());
        }
    }
    return passes;
}

} // namespace

void noteSharedAccess(const void* instruction, size_t offset, size_t bytes) {
    Accesses& accesses = byInstruction[place.thread.x / LANES][instruction];
    accesses.words = (bytes + BANK_BYTES - 1) / BANK_BYTES;
    accesses.firstWords[place.thread.x % LANES].push_back(offset / BANK_BYTES);
}

// A GPU serves 8-byte accesses by half warps, and 16-byte ones by quarters.
void countBankConflicts(unsigned warp) {
    for (const auto& [instruction, accesses] : byInstruction[warp]) {
        size_t lanes = LANES / accesses.words;
        for (size_t first = 0; first + lanes <= LANES; first += lanes) {
            for (size_t turn = 0; size_t passes = passesOf(accesses, turn, first, lanes); turn++) {
                knobs.sharedAccesses++;
                knobs.bankConflicts += passes - 1;
            }
        }
    }
    byInstruction[warp].clear();
}

} // namespace standin
