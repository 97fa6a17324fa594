package org.niftrace.cuda.internal.driver;

import org.lwjgl.PointerBuffer;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.SharedLibrary;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.io.NativeCalls;
import org.niftrace.cuda.internal.layout.DeviceBuffer;

/** cuDNN 9, which no release of JCudnn supports. It has the calls of version 8, with the same constants. */
final class DirectCudnnBinding implements CudnnBinding {
    private static final int DATA_FLOAT = 0;
    private static final int TENSOR_NCHW = 0;
    private static final int CROSS_CORRELATION = 1;
    private static final int FMA_MATH = 3;
    private static final int FWD_ALGO_IMPLICIT_GEMM = 0;
    private static final int BWD_DATA_ALGO_1 = 1;
    private static final int BWD_FILTER_ALGO_1 = 1;

    private final SharedLibrary library;
    private final long handle;

    /** An operation's name in cuDNN, with the descriptors of its two operands, of the convolution and of its result. */
    private final class Call implements Described {
        private final String name;
        private final int algorithm;
        private final long[] descriptors;

        Call(String name, int algorithm, long... descriptors) {
            this.name = name;
            this.algorithm = algorithm;
            this.descriptors = descriptors;
        }

        @Override
        public long workspaceBytes() {
            try (MemoryStack stack = MemoryStack.stackPush()) {
                PointerBuffer bytes = stack.callocPointer(1);
                call(
                        "cudnnGetConvolution" + name + "WorkspaceSize",
                        handle,
                        descriptors[0],
                        descriptors[1],
                        descriptors[2],
                        descriptors[3],
                        algorithm,
                        bytes.address());
                return bytes.get(0);
            }
        }

        @Override
        public void run(DeviceBuffer first, DeviceBuffer second, DeviceBuffer workspace, DeviceBuffer result) {
            try (MemoryStack stack = MemoryStack.stackPush()) {
                long one = MemoryUtil.memAddress(stack.floats(1));
                long zero = MemoryUtil.memAddress(stack.floats(0));
                call(
                        "cudnnConvolution" + name,
                        handle,
                        one,
                        descriptors[0],
                        first.address(),
                        descriptors[1],
                        second.address(),
                        descriptors[2],
                        algorithm,
                        workspace.address(),
                        workspace.bytes(),
                        zero,
                        descriptors[3],
                        result.address());
            }
        }
    }

    DirectCudnnBinding(SharedLibrary library) {
        this.library = library;
        handle = create("cudnnCreate");
    }

    @Override
    public long version() {
        return NativeCalls.call(library, "cudnnGetVersion");
    }

    @Override
    public Described describe(Operation operation, Cudnn.Convolution convolution, Resources descriptors) {
        long x = newDescriptor("Tensor", descriptors);
        long y = newDescriptor("Tensor", descriptors);
        long filter = newDescriptor("Filter", descriptors);
        long how = newDescriptor("Convolution", descriptors);
        try (MemoryStack stack = MemoryStack.stackPush()) {
            set(x, convolution.x(), stack);
            set(y, convolution.y(), stack);
            call(
                    "cudnnSetFilterNdDescriptor",
                    filter,
                    DATA_FLOAT,
                    TENSOR_NCHW,
                    Cudnn.DIMENSIONS,
                    addressOf(convolution.filterSizes(), stack));
            call(
                    "cudnnSetConvolutionNdDescriptor",
                    how,
                    3,
                    addressOf(Cudnn.alongEachAxis(convolution.padding()), stack),
                    addressOf(Cudnn.alongEachAxis(convolution.stride()), stack),
                    addressOf(Cudnn.alongEachAxis(1), stack),
                    CROSS_CORRELATION,
                    DATA_FLOAT);
        }
        call("cudnnSetConvolutionMathType", how, FMA_MATH);
        return switch (operation) {
            case FORWARD -> new Call("Forward", FWD_ALGO_IMPLICIT_GEMM, x, filter, how, y);
            case BACKWARD_DATA -> new Call("BackwardData", BWD_DATA_ALGO_1, filter, y, how, x);
            case BACKWARD_FILTER -> new Call("BackwardFilter", BWD_FILTER_ALGO_1, x, y, how, filter);
        };
    }

    @Override
    public void close() {
        call("cudnnDestroy", handle);
    }

    private void set(long tensor, Cudnn.Volume volume, MemoryStack stack) {
        call(
                "cudnnSetTensorNdDescriptor",
                tensor,
                DATA_FLOAT,
                Cudnn.DIMENSIONS,
                addressOf(volume.sizes(), stack),
                addressOf(volume.strides(), stack));
    }

    private long newDescriptor(String kind, Resources descriptors) {
        long descriptor = create("cudnnCreate" + kind + "Descriptor");
        descriptors.onClose(() -> call("cudnnDestroy" + kind + "Descriptor", descriptor));
        return descriptor;
    }

    private long create(String function) {
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer created = stack.callocPointer(1);
            call(function, created.address());
            return created.get(0);
        }
    }

    private static long addressOf(int[] values, MemoryStack stack) {
        return MemoryUtil.memAddress(stack.ints(values));
    }

    private void call(String function, long... arguments) {
        int status = (int) NativeCalls.call(library, function, arguments);
        if (status != 0) {
            throw new DeviceException("cuDNN could not convolve: "
                    + MemoryUtil.memASCIISafe(NativeCalls.call(library, "cudnnGetErrorString", status)));
        }
    }
}
