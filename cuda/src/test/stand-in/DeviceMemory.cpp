#include "DeviceMemory.h"

#include <cuda.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "Banks.h"
#include "Knobs.h"
#include "Scheduler.h"

// The second half only keeps a small overrun from landing in something else.
alignas(64) unsigned char blockMemory[2 * standin::MAX_SHARED_BYTES];

// The bounds of this library, which holds the kernels' constants.
extern "C" const char __ehdr_start[] __attribute__((visibility("hidden")));
extern "C" const char _end[] __attribute__((visibility("hidden")));

namespace standin {
namespace {

constexpr size_t PAGE = 4096;
constexpr size_t ADDRESS_SPACE = size_t{1} << 40;
constexpr size_t GAP = 16 * PAGE;

template <class Value>
Value* reserve(size_t count) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    return static_cast<Value*>(mmap(nullptr, count * sizeof(Value), PROT_READ | PROT_WRITE, flags, -1, 0));
}

char* const heap = reserve<char>(ADDRESS_SPACE);
// How many of each page's bytes are allocated.
uint16_t* const usedOfPage = reserve<uint16_t>(ADDRESS_SPACE / PAGE);
size_t nextOffset = GAP;
unsigned sharedBytes;

size_t offsetIn(const void* area, const void* address) {
    return reinterpret_cast<uintptr_t>(address) - reinterpret_cast<uintptr_t>(area);
}

bool isUsed(size_t offset) { return offset < ADDRESS_SPACE && offset % PAGE < usedOfPage[offset / PAGE]; }

inline void check(const void* start, size_t bytes, size_t alignment, const void* instruction = nullptr) {
    if (isOnThreadStack(start)) {
        return;
    }
    size_t shared = offsetIn(blockMemory, start);
    size_t global = offsetIn(heap, start);
    bool allowed = shared < sizeof blockMemory ? shared + bytes <= sharedBytes
        : global < ADDRESS_SPACE               ? isUsed(global) && isUsed(global + bytes - 1)
                                               : offsetIn(__ehdr_start, start) < offsetIn(__ehdr_start, _end);
    if (!allowed) {
        fault(CUDA_ERROR_ILLEGAL_ADDRESS, "an access is out of bounds");
    }
    if (reinterpret_cast<uintptr_t>(start) & (alignment - 1)) {
        fault(CUDA_ERROR_MISALIGNED_ADDRESS, "an access is misaligned");
    }
    if (knobs.countsBanks && instruction && shared < sizeof blockMemory) {
        noteSharedAccess(instruction, shared, bytes);
    }
}

} // namespace

void* allocate(size_t bytes, long& inUse, long limit) {
    if (bytes > static_cast<size_t>(std::max(0L, limit - inUse)) || nextOffset + bytes + 2 * GAP > ADDRESS_SPACE) {
        return nullptr;
    }
    char* start = heap + nextOffset;
    for (size_t done = 0; done < bytes; done += PAGE, nextOffset += PAGE) {
        usedOfPage[nextOffset / PAGE] = std::min(PAGE, bytes - done);
    }
    nextOffset += GAP;
    inUse += bytes;
    return std::memset(start, 0xFF, bytes);
}

void release(void* start, size_t bytes, long& inUse) {
    std::fill_n(usedOfPage + offsetIn(heap, start) / PAGE, (bytes + PAGE - 1) / PAGE, 0);
    madvise(start, bytes, MADV_DONTNEED);
    inUse -= bytes;
}

bool isAllocated(const void* start, size_t bytes) {
    for (size_t done = 0; done < bytes; done += PAGE) {
        if (!isUsed(offsetIn(heap, start) + done)) {
            return false;
        }
    }
    return isUsed(offsetIn(heap, start) + bytes - 1);
}

void resetSharedMemory(unsigned bytes) {
    sharedBytes = bytes;
    std::memset(blockMemory, 0xFF, bytes);
}

void checkAccess(const void* start, size_t bytes, size_t alignment) { check(start, bytes, alignment); }

void countReadOnly(size_t bytes) { knobs.readOnlyBytes += bytes; }

// With -fsanitize=kernel-address, g++ calls these before each access. A struct of any size may be aligned to just 4.
#define CHECK_ACCESSES_OF(bytes)                                              \
    void __asan_load##bytes##_noabort(void* start) {                          \
        check(start, bytes, std::min(bytes, 4), __builtin_return_address(0)); \
    }                                                                         \
    void __asan_store##bytes##_noabort(void* start) {                         \
        check(start, bytes, std::min(bytes, 4), __builtin_return_address(0)); \
    }

extern "C" {
CHECK_ACCESSES_OF(1)
CHECK_ACCESSES_OF(2)
CHECK_ACCESSES_OF(4)
CHECK_ACCESSES_OF(8)
CHECK_ACCESSES_OF(16)
void __asan_loadN_noabort(void* start, size_t bytes) { check(start, bytes, 1); }
void __asan_storeN_noabort(void* start, size_t bytes) { check(start, bytes, 1); }
void __asan_handle_no_return() {}
void __asan_before_dynamic_init(const char*) {}
void __asan_after_dynamic_init() {}
}

} // namespace standin
