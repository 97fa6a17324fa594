// The driver's calls for memory.

#include <algorithm>
#include <cstring>

#include "Context.h"
#include "DeviceMemory.h"
#include "Knobs.h"

using namespace standin;

static CUresult within(CUdeviceptr start, size_t bytes, const std::function<void(void*)>& access) {
    return inContext(Call::COUNTED, [&](CUctx_st&) {
        void* address = reinterpret_cast<void*>(start);
        return isAllocated(address, bytes) ? (access(address), CUDA_SUCCESS) : CUDA_ERROR_INVALID_VALUE;
    });
}

CUresult cuMemGetInfo(size_t* free, size_t* total) {
    return inContext(Call::COUNTED, [&](CUctx_st&) {
        *total = knobs.memory;
        *free = std::max(0L, knobs.memory - knobs.bytesInUse);
        return CUDA_SUCCESS;
    });
}

CUresult cuMemAlloc(CUdeviceptr* start, size_t bytes) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        if (bytes == 0) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        *start = reinterpret_cast<CUdeviceptr>(allocate(bytes, knobs.bytesInUse, knobs.memory));
        return *start ? (context.allocations[*start] = bytes, CUDA_SUCCESS) : CUDA_ERROR_OUT_OF_MEMORY;
    });
}

CUresult cuMemFree(CUdeviceptr start) {
    return inContext(Call::UNCOUNTED, [&](CUctx_st& context) {
        auto allocation = context.allocations.extract(start);
        if (!allocation) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        release(reinterpret_cast<void*>(start), allocation.mapped(), knobs.bytesInUse);
        return CUDA_SUCCESS;
    });
}

CUresult cuMemHostAlloc(void** start, size_t bytes, unsigned flags) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        if (bytes == 0 || flags != CU_MEMHOSTALLOC_DEVICEMAP) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        *start = allocate(bytes, knobs.hostBytesInUse, knobs.hostMemory);
        return *start ? (context.pinned[*start] = bytes, CUDA_SUCCESS) : CUDA_ERROR_OUT_OF_MEMORY;
    });
}

CUresult cuMemFreeHost(void* start) {
    return inContext(Call::UNCOUNTED, [&](CUctx_st& context) {
        auto allocation = context.pinned.extract(start);
        return allocation ? (release(start, allocation.mapped(), knobs.hostBytesInUse), CUDA_SUCCESS)
                          : CUDA_ERROR_INVALID_VALUE;
    });
}

CUresult cuMemcpyHtoD(CUdeviceptr target, const void* source, size_t bytes) {
    return within(target, bytes, [&](void* address) {
        std::memcpy(address, source, bytes);
        knobs.bytesUploaded += bytes;
        knobs.uploads++;
    });
}

CUresult cuMemcpyDtoH(void* target, CUdeviceptr source, size_t bytes) {
    return within(source, bytes, [&](void* address) {
        std::memcpy(target, address, bytes);
        knobs.bytesDownloaded += bytes;
        knobs.waits++;
    });
}

CUresult cuMemsetD32(CUdeviceptr target, unsigned word, size_t count) {
    if (target % sizeof word != 0) {
        return CUDA_ERROR_INVALID_VALUE;
    }
    return within(
        target, count * sizeof word, [&](void* address) { std::fill_n(static_cast<unsigned*>(address), count, word); });
}
