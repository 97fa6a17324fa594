# Builds the stand-ins for NVIDIA's driver and for cuDNN. The driver's calls are declared by the toolkit's own cuda.h.

# Maven generates the headers in the second folder.
kernels := -I../../main/cuda -I../../../target/generated-cuda
out := ../../../target/stand-in
toolkit := $(shell nvcc --dryrun -E -x cu /dev/null 2>&1 | sed -n 's/^.. INCLUDES="-I\([^"]*\)".*/\1/p')

flags := -std=c++20 -O3 -g -fPIC -fno-semantic-interposition -mavx2 -mfma -mf16c -fno-math-errno -Wall -Werror -MMD
checks := -fsanitize=kernel-address --param asan-instrumentation-with-call-threshold=0 --param asan-stack=0 \
	--param asan-globals=0

objects := $(patsubst %.cpp,$(out)/%.o,$(wildcard *.cpp))

# Each in a folder of its own, so that a test can do without it.
cudnns := $(out)/cudnn8/libcudnn.so.8 $(out)/cudnn9/libcudnn.so.9

all: $(cudnns)

$(cudnns): cudnn/Convolutions.cpp $(out)/libcuda.so.1
	mkdir -p $(@D)
	echo '$(@F) { global: cudnn*; local: *; };' >$(@D)/exports.map
	$(CXX) $(flags) -DMAJOR=$(subst .,,$(suffix $@)) -I. -isystem $(toolkit) -shared \
		-Wl,-soname,$(@F),--version-script=$(@D)/exports.map,--no-undefined $< $(out)/libcuda.so.1 -o $@

$(out)/libcuda.so.1: $(objects)
	$(CXX) -shared -Wl,-soname,libcuda.so.1,-Bsymbolic,--no-undefined $^ -ldl -o $@

$(out)/%Kernels.o: %Kernels.cpp Makefile | $(out)
	$(CXX) $(flags) $(checks) -fno-strict-aliasing -Wno-unknown-pragmas -Iinclude $(kernels) -include KernelTable.h -include builtins.h -c $< -o $@

$(out)/%.o: %.cpp Makefile | $(out)
	$(CXX) $(flags) -isystem $(toolkit) -c $< -o $@

$(out):
	mkdir -p $@

# A header that an earlier build used may be gone.
%.cuh: ;

-include $(objects:.o=.d)
