#include "Knobs.h"

#include <cstdlib>
#include <map>
#include <string>

namespace standin {

Knobs knobs;

static const std::map<std::string, long*> BY_NAME = {
    {"SEED", &knobs.seed},
    {"MEMORY", &knobs.memory},
    {"INTEROP", &knobs.interop},
    {"FAILING_CALL", &knobs.failingCall},
    {"CALLS", &knobs.calls},
    {"FAULTING_LAUNCH", &knobs.faultingLaunch},
    {"LAUNCHES", &knobs.launches},
    {"BROKEN_TENSOR_CORES", &knobs.brokenTensorCores},
    {"BROKEN_CONVOLUTIONS", &knobs.brokenConvolutions},
    {"CONVOLUTIONS", &knobs.convolutions},
    {"DESCRIPTORS", &knobs.descriptors},
    {"CONTEXTS", &knobs.contexts},
    {"LEAKS", &knobs.leaks},
    {"BYTES_IN_USE", &knobs.bytesInUse},
    {"BYTES_UPLOADED", &knobs.bytesUploaded},
    {"BYTES_DOWNLOADED", &knobs.bytesDownloaded},
    {"SURFACES", &knobs.surfaces},
    {"HOST_MEMORY", &knobs.hostMemory},
    {"CAPABILITY", &knobs.capability},
    {"DRIVER_VERSION", &knobs.driverVersion},
    {"START_RESULT", &knobs.startResult},
    {"TAKES_MACHINE_CODE", &knobs.takesMachineCode},
    {"COMPILATIONS", &knobs.compilations},
    {"COMPILE_MILLISECONDS", &knobs.compileMilliseconds},
    {"WATCHDOG", &knobs.watchdog},
    {"BROKEN_SURFACES", &knobs.brokenSurfaces},
    {"INCOMPLETE_CUDNN", &knobs.incompleteCudnn},
    {"HOST_BYTES_IN_USE", &knobs.hostBytesInUse},
    {"UPLOADS", &knobs.uploads},
    {"WAITS", &knobs.waits},
    {"LARGEST_LAUNCH", &knobs.largestLaunch},
    {"READ_ONLY_BYTES", &knobs.readOnlyBytes},
    {"MULTIPLICATIONS", &knobs.multiplications},
    {"COUNTS_BANKS", &knobs.countsBanks},
    {"SHARED_ACCESSES", &knobs.sharedAccesses},
    {"BANK_CONFLICTS", &knobs.bankConflicts}};

[[maybe_unused]] static const bool READ_FROM_ENVIRONMENT = [] {
    for (auto [name, knob] : BY_NAME) {
        if (const char* text = std::getenv(("STAND_IN_" + name).c_str())) {
            *knob = std::atol(text);
        }
    }
    return true;
}();

extern "C" long* standInKnob(const char* name) { return BY_NAME.at(name); }

} // namespace standin
