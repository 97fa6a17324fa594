// The device's memory, and the check of every load and store that a kernel makes. New memory holds all ones, which is
// NaN or -1, and no address is used twice.
#pragma once

#include <cstddef>

namespace standin {

// Turing's limit, which is the lowest of the GPUs that the kernels are built for.
constexpr unsigned MAX_SHARED_BYTES = 64 * 1024;

// Null if the device is full.
void* allocate(size_t bytes);

void release(void* start, size_t bytes);

bool isAllocated(const void* start, size_t bytes);

void resetSharedMemory(unsigned bytes);

// Faults unless the running thread may touch these bytes.
void checkAccess(const void* start, size_t bytes, size_t alignment);

} // namespace standin
