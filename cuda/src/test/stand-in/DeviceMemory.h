// The device's memory, and the check of every load and store that a kernel makes. New memory holds all ones, which is
// NaN or -1, and no address is used twice.
#pragma once

#include <cstddef>

namespace standin {

// Turing's limit, which is the lowest of the GPUs that the kernels are built for.
constexpr unsigned MAX_SHARED_BYTES = 64 * 1024;

// Memory that kernels may touch, on the device or pinned on the host. Null if `inUse` would exceed the limit.
void* allocate(size_t bytes, long& inUse, long limit);

void release(void* start, size_t bytes, long& inUse);

bool isAllocated(const void* start, size_t bytes);

void resetSharedMemory(unsigned bytes);

void countReadOnly(size_t bytes);

// Faults unless the running thread may touch these bytes.
void checkAccess(const void* start, size_t bytes, size_t alignment);

} // namespace standin
