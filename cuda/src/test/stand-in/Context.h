// What the driver keeps for a context, and the checks that every call starts with.
#pragma once

#include <cuda.h>

#include <functional>
#include <list>
#include <map>
#include <set>
#include <string>

#include "KernelTable.h"

struct CUfunc_st {
    std::string name;
    standin::Caller caller;
    unsigned maxThreads;
    unsigned maxSharedBytes = 48 * 1024;
};

struct CUmod_st {
    // PTX, or else an ELF file of machine code.
    std::string image;
    bool isPtx;
    std::list<CUfunc_st> functions;
};

struct CUctx_st {
    std::map<CUdeviceptr, size_t> allocations;
    std::map<void*, size_t> pinned;
    std::list<CUmod_st> modules;
    // Registered textures and surface objects.
    std::set<void*> handles;
    // After a kernel's fault, every call fails alike, as with a real driver.
    CUresult fault = CUDA_SUCCESS;
};

namespace standin {

// Tests can make any counted call fail. Calls that clean up are not counted.
enum class Call { COUNTED, UNCOUNTED };

// Runs a driver call's body under the one lock.
CUresult enter(Call kind, const std::function<CUresult()>& body);

// The same, for a call that needs a current context that has not faulted.
CUresult inContext(Call kind, const std::function<CUresult(CUctx_st&)>& body);

} // namespace standin
