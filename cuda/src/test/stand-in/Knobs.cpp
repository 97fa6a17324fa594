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
    {"SURFACES", &knobs.surfaces}};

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
