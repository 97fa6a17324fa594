// Numbers by which tests steer and observe the stand-in. STAND_IN_<NAME> in the environment sets one at the start.
#pragma once

namespace standin {

struct Knobs {
    // Chooses the order of the threads.
    long seed = 1;
    long memory = 1L << 30;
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
    // The same for cuDNN's convolutions.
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
};

extern Knobs knobs;

} // namespace standin
