// The driver's calls for modules and launches. A kernel must be in the code that was loaded, but what runs is its
// source as g++ compiled it.

#include <elf.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstring>
#include <thread>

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

static std::map<std::string, long> lastBlocks;

extern "C" long standInBlocksOf(const char* kernel) { return lastBlocks[kernel]; }

// The GPU is named in the lowest byte of the flags, or from version 8 of NVIDIA's ELF format on in the second.
static CUresult loadMachineCode(const Elf64_Ehdr& header, CUctx_st& context) {
    long target = header.e_flags >> (header.e_ident[EI_ABIVERSION] < 8 ? 0 : 8) & 0xFF;
    if (!knobs.takesMachineCode) {
        return CUDA_ERROR_INVALID_IMAGE;
    }
    if (target / 10 != knobs.capability / 10 || target > knobs.capability) {
        return CUDA_ERROR_NO_BINARY_FOR_GPU;
    }
    context.modules.emplace_back(std::string(reinterpret_cast<const char*>(&header), header.e_shoff), false);
    return CUDA_SUCCESS;
}

// PTX 8.0 came with CUDA 12.0, and PTX 9.0 with CUDA 13.0.
static CUresult loadPtx(const std::string& ptx, CUctx_st& context) {
    size_t directive = ptx.find(".version ");
    int major = 0;
    int minor = 0;
    if (directive == std::string::npos || std::sscanf(&ptx[directive], ".version %d.%d", &major, &minor) != 2
        || ptx.find(".target sm_75") == std::string::npos) {
        return CUDA_ERROR_INVALID_PTX;
    }
    if (1000 * (major + 4) + 10 * minor > knobs.driverVersion) {
        return CUDA_ERROR_UNSUPPORTED_PTX_VERSION;
    }
    knobs.compilations++;
    std::this_thread::sleep_for(std::chrono::milliseconds(knobs.compileMilliseconds));
    context.modules.emplace_back(ptx, true);
    return CUDA_SUCCESS;
}

CUresult cuModuleLoadData(CUmodule* module, const void* image) {
    return inContext(Call::COUNTED, [&](CUctx_st& context) {
        CUresult result = std::memcmp(image, ELFMAG, SELFMAG) == 0
            ? loadMachineCode(*static_cast<const Elf64_Ehdr*>(image), context)
            : loadPtx(static_cast<const char*>(image), context);
        *module = result == CUDA_SUCCESS ? &context.modules.back() : nullptr;
        return result;
    });
}

CUresult cuModuleGetFunction(CUfunction* function, CUmodule module, const char* name) {
    return inContext(Call::COUNTED, [&](CUctx_st&) {
        const std::string& image = module->image;
        size_t entry =
            image.find(module->isPtx ? ".entry " + std::string(name) + "(" : ".text." + std::string(name) + '\0');
        if (entry == std::string::npos || !kernelTable().contains(name)) {
            return CUDA_ERROR_NOT_FOUND;
        }
        std::string directive = ".maxntid ";
        size_t bound = module->isPtx ? image.find(directive, entry) : std::string::npos;
        unsigned threads = bound < image.find('{', entry) ? std::atoi(&image[bound + directive.size()]) : MAX_THREADS;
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
        lastBlocks[function->name] = blocks;
        knobs.largestLaunch = std::max(knobs.largestLaunch, long{blocks} * threads);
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
