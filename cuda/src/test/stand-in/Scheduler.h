// Runs a launch on the calling thread: block after block in a random order, with a fiber for each of a block's threads.
// Whenever one waits, a random other one goes on.
#pragma once

#include <functional>
#include <string>

namespace standin {

constexpr int LANES = 32;
constexpr unsigned ALL_LANES = 0xFFFFFFFF;
constexpr int MAX_THREADS = 1024;

struct Index {
    unsigned x;
};

struct Place {
    Index thread;
    Index block;
    Index blockSize;
};

// The indices of the running thread.
extern Place place;

struct Fault {
    // A CUresult.
    int code = 0;
    std::string cause;
};

Fault runLaunch(unsigned blocks, unsigned threads, unsigned sharedBytes, const std::function<void()>& kernel);

// Abandons the launch.
[[noreturn]] void fault(int code, const char* cause);

bool isOnThreadStack(const void* address);

void maybeYield();

// Returns how many threads voted.
int syncBlock(bool vote);

// Waits until all lanes have called it with the same action, then runs that once on their payloads. A lane that never
// calls it is a fault, even one that has exited, which a GPU would allow.
void syncWarp(unsigned mask, void* payload, void (*action)(void* const* payloads));

} // namespace standin
