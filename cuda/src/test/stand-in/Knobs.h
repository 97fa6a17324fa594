// Numbers by which tests steer and observe the stand-in. STAND_IN_<NAME> in the environment sets one at the start.
#pragma once

namespace standin {

struct Knobs {
    // Chooses the order of the threads.
    long seed = 1;
    long memory = 1L << 30;
    // What the host lets the driver pin.
    long hostMemory = 1L << 30;
    // Ten times the major compute capability, plus the minor.
    long capability = 75;
    // CUDA 12.0, the oldest that the product supports.
    long driverVersion = 12000;
    // What cuInit returns.
    long startResult = 0;
    // Whether the driver takes machine code, which one older than the toolkit does not.
    long takesMachineCode = 0;
    // How often the driver has compiled PTX, and how long it takes for that.
    long compilations = 0;
    long compileMilliseconds = 0;
    // Whether the device says that the system ends long kernels.
    long watchdog = 0;
    // Whether OpenGL's textures can be shared.
    long interop = 1;
    // The driver call with this number fails.
    long failingCall = -1;
    long calls = 0;
    // The launch with this number faults, as a kernel with a bad address would.
    long faultingLaunch = -1;
    long launches = 0;
    // Makes the tensor cores' products wrong.
    long brokenTensorCores = 0;
    // Makes kernels read the wrong texels of OpenGL's textures.
    long brokenSurfaces = 0;
    // Makes the cuDNN of this major version abort, as it does if one of its libraries is missing.
    long incompleteCudnn = 0;
    // As brokenTensorCores, for cuDNN's convolutions.
    long brokenConvolutions = 0;
    long convolutions = 0;
    // The number of live cuDNN descriptors and handles.
    long descriptors = 0;
    long contexts = 0;
    // What was still allocated when a context that had not faulted was destroyed.
    long leaks = 0;
    long bytesInUse = 0;
    long bytesUploaded = 0;
    long bytesDownloaded = 0;
    long surfaces = 0;
    long hostBytesInUse = 0;
    // The copies to the device, and the calls that wait for it.
    long uploads = 0;
    long waits = 0;
    // The most threads that a launch has had.
    long largestLaunch = 0;
    // The bytes that __ldg has read, and the multiplications of the mma instructions.
    long readOnlyBytes = 0;
    long multiplications = 0;
    // While countsBanks is set: the warps' accesses to shared memory, and their extra passes from bank conflicts.
    long countsBanks = 0;
    long sharedAccesses = 0;
    long bankConflicts = 0;
};

extern Knobs knobs;

} // namespace standin
