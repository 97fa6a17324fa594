// The driver's calls for modules and launches. A kernel must be in the PTX that was loaded, but what runs is its source
// as g++ compiled it.

#include <climits>
#include <cstdio>

#include "Context.h"
#include "DeviceMemory.h"
#include "Knobs.h"
#include "Scheduler.h"

using namespace standin;

static std::map<std::string, Caller>& kernelTable() {
    static std::map<std::string, Caller> table;
    return table;
}

bool standin::addKernel(const char* name, Caller caller) { return kernelTable().emplace(name, caller).second; }

CUresult cuModuleLoadData(CUmodule* module, const void* image) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        std::string ptx = static_cast<const char*>(image);
        if (ptx.find(".target sm_75") == std::string::npos) {
            return CUDA_ERROR_INVALID_PTX;
        }
        *module = &context.modules.emplace_back(ptx);
        return CUDA_SUCCESS;
    });
}

CUresult cuModuleGetFunction(CUfunction* function, CUmodule module, const char* name) {
    return inContext(Call::COUNTED, [&](CUctx_st&) {
        const std::string& ptx = module->ptx;
        size_t entry = ptx.find(".entry " + std::string(name) + "(");
        if (entry == std::string::npos || !kernelTable().contains(name)) {
            return CUDA_ERROR_NOT_FOUND;
        }
        std::string directive = ".maxntid ";
        size_t bound = ptx.find(directive, entry);
        unsigned threads = bound < ptx.find('{', entry) ? std::atoi(&ptx[bound + directive.size()]) : MAX_THREADS;
        *function = &module->functions.emplace_back(name, kernelTable().at(name), threads);
        return CUDA_SUCCESS;
    });
}

CUresult cuFuncSetAttribute(CUfunction function, CUfunction_attribute attribute, int value) {
    return inContext(Call::COUNTED, [&](CUctx_st&) {
        if (attribute != CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES || unsigned(value) > MAX_SHARED_BYTES) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        function->maxSharedBytes = value;
        return CUDA_SUCCESS;
    });
}

// As with a real driver, a kernel's fault is reported by all later calls, not by this one.
CUresult cuLaunchKernel(
    CUfunction function,
    unsigned blocks,
    unsigned blocksInY,
    unsigned blocksInZ,
    unsigned threads,
    unsigned threadsInY,
    unsigned threadsInZ,
    unsigned sharedBytes,
    CUstream stream,
    void** arguments,
    void** extra) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        if (blocksInY != 1 || blocksInZ != 1 || threadsInY != 1 || threadsInZ != 1 || stream || extra) {
            return CUDA_ERROR_NOT_SUPPORTED;
        }
        if (blocks == 0 || blocks > INT_MAX || threads == 0 || threads > function->maxThreads
            || sharedBytes > function->maxSharedBytes) {
            return CUDA_ERROR_INVALID_VALUE;
        }
        if (knobs.launches++ == knobs.faultingLaunch) {
            context.fault = CUDA_ERROR_ILLEGAL_ADDRESS;
            return CUDA_SUCCESS;
        }
        Fault fault = runLaunch(blocks, threads, sharedBytes, [&] { function->caller(arguments); });
        if (fault.code != CUDA_SUCCESS) {
            const char* format = "stand-in: in %s, block %u, thread %u: %s\n";
            std::fprintf(stderr, format, function->name.c_str(), place.block.x, place.thread.x, fault.cause.c_str());
            context.fault = static_cast<CUresult>(fault.code);
        }
        return CUDA_SUCCESS;
    });
}
