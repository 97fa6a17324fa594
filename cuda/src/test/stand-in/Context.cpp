// The driver's calls for devices and contexts. The device has the limits of a Turing GPU.

#include "Context.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <vector>

#include "DeviceMemory.h"
#include "Knobs.h"

using namespace standin;

static std::mutex driverLock;
static bool initialized;
static std::set<CUcontext> contexts;
static thread_local std::vector<CUcontext> currentContexts;

CUresult standin::enter(Call kind, const std::function<CUresult()>& body) {
    std::lock_guard guard(driverLock);
    if (!initialized) {
        return CUDA_ERROR_NOT_INITIALIZED;
    }
    return kind == Call::COUNTED && knobs.calls++ == knobs.failingCall ? CUDA_ERROR_UNKNOWN : body();
}

CUresult standin::inContext(Call kind, const std::function<CUresult(CUctx_st&)>& body) {
    return enter(kind, [&] {
        if (currentContexts.empty() || !contexts.contains(currentContexts.back())) {
            return CUDA_ERROR_INVALID_CONTEXT;
        }
        CUctx_st& context = *currentContexts.back();
        return context.fault != CUDA_SUCCESS ? context.fault : body(context);
    });
}

static CUresult aboutDevice(CUdevice device, const std::function<void()>& answer) {
    return enter(Call::COUNTED, [&] { return device == 0 ? (answer(), CUDA_SUCCESS) : CUDA_ERROR_INVALID_DEVICE; });
}

CUresult cuInit(unsigned flags) {
    const char* visible = std::getenv("CUDA_VISIBLE_DEVICES");
    std::lock_guard guard(driverLock);
    if (knobs.startResult != CUDA_SUCCESS) {
        return static_cast<CUresult>(knobs.startResult);
    }
    initialized = flags == 0 && (!visible || visible[0] == '0');
    return initialized ? CUDA_SUCCESS : flags == 0 ? CUDA_ERROR_NO_DEVICE : CUDA_ERROR_INVALID_VALUE;
}

CUresult cuDriverGetVersion(int* version) {
    *version = knobs.driverVersion;
    return CUDA_SUCCESS;
}

CUresult cuDeviceGetCount(int* count) {
    return aboutDevice(0, [&] { *count = 1; });
}

CUresult cuDeviceGet(CUdevice* device, int ordinal) {
    return aboutDevice(ordinal, [&] { *device = ordinal; });
}

CUresult cuDeviceGetName(char* name, int length, CUdevice device) {
    return aboutDevice(device, [&] { std::snprintf(name, length, "Host stand-in"); });
}

CUresult cuDeviceTotalMem(size_t* bytes, CUdevice device) {
    return aboutDevice(device, [&] { *bytes = knobs.memory; });
}

CUresult cuDeviceGetAttribute(int* value, CUdevice_attribute attribute, CUdevice device) {
    const std::map<CUdevice_attribute, long> known = {
        {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, knobs.capability / 10},
        {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, knobs.capability % 10},
        {CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, 40},
        {CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT, knobs.watchdog},
        {CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN, MAX_SHARED_BYTES}};
    return known.contains(attribute) ? aboutDevice(device, [&] { *value = known.at(attribute); })
                                     : CUDA_ERROR_INVALID_VALUE;
}

// JCuda calls this version, which newer headers no longer declare.
extern "C" CUresult cuCtxCreate_v2(CUcontext* context, unsigned, CUdevice device) {
    return aboutDevice(device, [&] {
        *context = new CUctx_st;
        contexts.insert(*context);
        currentContexts.push_back(*context);
        knobs.contexts++;
    });
}

CUresult cuCtxPushCurrent(CUcontext context) {
    return enter(Call::UNCOUNTED, [&] {
        return contexts.contains(context) ? (currentContexts.push_back(context), CUDA_SUCCESS)
                                          : CUDA_ERROR_INVALID_CONTEXT;
    });
}

CUresult cuCtxPopCurrent(CUcontext* context) {
    return enter(Call::UNCOUNTED, [&] {
        if (currentContexts.empty()) {
            return CUDA_ERROR_INVALID_CONTEXT;
        }
        *context = currentContexts.back();
        currentContexts.pop_back();
        return CUDA_SUCCESS;
    });
}

CUresult cuCtxSynchronize() {
    return inContext(Call::COUNTED, [](CUctx_st&) { return knobs.waits++, CUDA_SUCCESS; });
}

CUresult cuCtxDestroy(CUcontext context) {
    return enter(Call::UNCOUNTED, [&] {
        if (contexts.erase(context) == 0) {
            return CUDA_ERROR_INVALID_CONTEXT;
        }
        size_t left = context->allocations.size() + context->pinned.size() + context->handles.size();
        if (left > 0 && context->fault == CUDA_SUCCESS) {
            std::fprintf(stderr, "stand-in: %zu allocations or handles were never freed\n", left);
            knobs.leaks += left;
        }
        for (auto [start, bytes] : context->allocations) {
            release(reinterpret_cast<void*>(start), bytes, knobs.bytesInUse);
        }
        for (auto [start, bytes] : context->pinned) {
            release(start, bytes, knobs.hostBytesInUse);
        }
        CUresult fault = context->fault;
        std::erase(currentContexts, context);
        delete context;
        knobs.contexts--;
        return fault;
    });
}
