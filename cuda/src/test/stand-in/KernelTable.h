// The kernels that the stand-in can launch, by name.
#pragma once

#include <cstddef>
#include <utility>

namespace standin {

// Calls a kernel with a pointer to each of its arguments.
using Caller = void (*)(void* const* arguments);

bool addKernel(const char* name, Caller caller);

template <auto KERNEL, class... Parameters>
bool addKernel(const char* name, void (*)(Parameters...)) {
    // The arguments lie in the host's memory, which only the kernel itself must not touch.
    Caller caller = [](void* const* arguments) __attribute__((no_sanitize_address)) {
        [&]<size_t... PLACES>(std::index_sequence<PLACES...>) __attribute__((no_sanitize_address)) {
            KERNEL(*static_cast<Parameters*>(arguments[PLACES])...);
        }
        (std::index_sequence_for<Parameters...>());
    };
    return addKernel(name, caller);
}

} // namespace standin

#define ADD_KERNEL(name) static const bool name##IsAdded = standin::addKernel<name>(#name, name);
