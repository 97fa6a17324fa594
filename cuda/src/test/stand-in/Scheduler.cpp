#include "Scheduler.h"

#include <cuda.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "Banks.h"
#include "DeviceMemory.h"
#include "Knobs.h"

// Saves the callee-saved registers and switches to another stack. swapcontext would make a system call.
extern "C" void switchStack(void** saved, void* next);
asm(R"(
    .pushsection .text
    .hidden switchStack
switchStack:
    push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
    mov %rsp, (%rdi)
    mov %rsi, %rsp
    pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
    ret
    .popsection
)");

namespace standin {

Place place;

namespace {

constexpr int SAVED_REGISTERS = 6;
// Not a power of two, so that the tops of the stacks fall into different cache sets.
constexpr size_t STACK_BYTES = 64 * 1024 + 5 * 64;

struct Warp {
    int arrived;
    void (*action)(void* const*);
    void* payloads[LANES];
};

alignas(64) char stacks[MAX_THREADS][STACK_BYTES];
void* stackPointers[MAX_THREADS];
void* hostStack;
Warp warps[MAX_THREADS / LANES];
unsigned ready[MAX_THREADS];
unsigned readyCount;
unsigned ended;
unsigned atBarrier;
int votes;
int countedVotes;
uint64_t randomState;
Fault outcome;
const std::function<void()>* currentKernel;

unsigned randomBelow(unsigned limit) {
    randomState = randomState * 6364136223846793005u + 1442695040888963407u;
    return (randomState >> 32) * limit >> 32;
}

// Switches to a random thread that is ready, or to the host if there is none.
void runAnother(void** saved) {
    if (readyCount == 0) {
        return switchStack(saved, hostStack);
    }
    std::swap(ready[randomBelow(readyCount)], ready[readyCount - 1]);
    place.thread.x = ready[--readyCount];
    if (saved != &stackPointers[place.thread.x]) {
        switchStack(saved, stackPointers[place.thread.x]);
    }
}

void wait() { runAnother(&stackPointers[place.thread.x]); }

void release(unsigned first, unsigned count) {
    std::iota(ready + readyCount, ready + readyCount + count, first);
    readyCount += count;
}

void runThread() {
    (*currentKernel)();
    ended++;
    wait();
}

void runBlock(unsigned threads) {
    for (unsigned thread = 0; thread < threads; thread++) {
        // As after a call: the return address lies on a multiple of 16.
        void** top = reinterpret_cast<void**>(stacks[thread] + STACK_BYTES) - 2;
        *top = reinterpret_cast<void*>(runThread);
        stackPointers[thread] = top - SAVED_REGISTERS;
        warps[thread / LANES].arrived = 0;
    }
    readyCount = ended = atBarrier = votes = 0;
    release(0, threads);
    runAnother(&hostStack);
    if (outcome.code == CUDA_SUCCESS && ended < threads) {
        outcome = {CUDA_ERROR_LAUNCH_TIMEOUT, "some threads wait for others that never come"};
    }
}

} // namespace

Fault runLaunch(unsigned blocks, unsigned threads, unsigned sharedBytes, const std::function<void()>& kernel) {
    randomState = knobs.seed * 0x9E3779B97F4A7C15u + knobs.launches;
    std::vector<unsigned> order(blocks);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::minstd_rand(randomBelow(1 << 30)));
    currentKernel = &kernel;
    outcome = {};
    place.blockSize.x = threads;
    for (unsigned block = 0; block < blocks && outcome.code == CUDA_SUCCESS; block++) {
        place.block.x = order[block];
        resetSharedMemory(sharedBytes);
        runBlock(threads);
    }
    return outcome;
}

void fault(int code, const char* cause) {
    outcome = {code, cause};
    switchStack(&stackPointers[place.thread.x], hostStack);
    __builtin_unreachable();
}

bool isOnThreadStack(const void* address) {
    return reinterpret_cast<uintptr_t>(address) - reinterpret_cast<uintptr_t>(stacks) < sizeof stacks;
}

void maybeYield() {
    if (randomBelow(8) == 0) {
        release(place.thread.x, 1);
        wait();
    }
}

int syncBlock(bool vote) {
    votes += vote;
    if (++atBarrier == place.blockSize.x) {
        countedVotes = std::exchange(votes, 0);
        for (unsigned warp = 0; warp < atBarrier / LANES; warp++) {
            countBankConflicts(warp);
        }
        release(0, std::exchange(atBarrier, 0));
    }
    wait();
    return countedVotes;
}

void syncWarp(unsigned mask, void* payload, void (*action)(void* const*)) {
    Warp& warp = warps[place.thread.x / LANES];
    if (mask != ALL_LANES || (warp.arrived > 0 && warp.action != action)) {
        fault(CUDA_ERROR_ILLEGAL_INSTRUCTION, "the lanes of a warp do not all take part in the same operation");
    }
    warp.action = action;
    warp.payloads[place.thread.x % LANES] = payload;
    if (++warp.arrived == LANES) {
        warp.arrived = 0;
        countBankConflicts(place.thread.x / LANES);
        action(warp.payloads);
        release(place.thread.x / LANES * LANES, LANES);
    }
    wait();
}

} // namespace standin
