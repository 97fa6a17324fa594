package org.niftrace.cuda.internal.driver;

import java.util.function.IntSupplier;
import java.util.function.ToIntBiFunction;
import jcuda.Pointer;
import jcuda.driver.CUresult;
import jcuda.jcudnn.JCudnn;
import jcuda.jcudnn.cudnnConvolutionBwdDataAlgo;
import jcuda.jcudnn.cudnnConvolutionBwdFilterAlgo;
import jcuda.jcudnn.cudnnConvolutionDescriptor;
import jcuda.jcudnn.cudnnConvolutionFwdAlgo;
import jcuda.jcudnn.cudnnConvolutionMode;
import jcuda.jcudnn.cudnnDataType;
import jcuda.jcudnn.cudnnFilterDescriptor;
import jcuda.jcudnn.cudnnHandle;
import jcuda.jcudnn.cudnnMathType;
import jcuda.jcudnn.cudnnStatus;
import jcuda.jcudnn.cudnnTensorDescriptor;
import jcuda.jcudnn.cudnnTensorFormat;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Resources;
import org.niftrace.cuda.internal.layout.DeviceBuffer;

/** Dense 3D convolutions by cuDNN 8. For one thread at a time. */
public final class Cudnn implements AutoCloseable {
    private static final int FLOAT = cudnnDataType.CUDNN_DATA_FLOAT;

    /** This and the next two algorithms support three dimensions and are deterministic. */
    private static final int FORWARD = cudnnConvolutionFwdAlgo.CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_GEMM;

    private static final int BACKWARD_DATA = cudnnConvolutionBwdDataAlgo.CUDNN_CONVOLUTION_BWD_DATA_ALGO_1;
    private static final int BACKWARD_FILTER = cudnnConvolutionBwdFilterAlgo.CUDNN_CONVOLUTION_BWD_FILTER_ALGO_1;

    /** A cubic grid of features, stored channel by channel. */
    public record Volume(int channels, int side) {
        public int size() {
            return Math.multiplyExact(channels, side * side * side);
        }
    }

    /** A convolution from x to y. Its filter has a cube of weights for each channel of y and, within that, of x. */
    public record Convolution(Volume x, Volume y, int width, int stride, int padding) {
        public int filterSize() {
            return y.channels * x.channels * width * width * width;
        }
    }

    private record Descriptors(
            cudnnTensorDescriptor x,
            cudnnFilterDescriptor filter,
            cudnnConvolutionDescriptor how,
            cudnnTensorDescriptor y) {}

    /** A cuDNN call on two operands. Its pointers are to device memory. */
    private interface Operation {
        int run(Descriptors of, Pointer first, Pointer second, Pointer workspace, long workspaceBytes, Pointer result);
    }

    private final Pointer one = Pointer.to(new float[] {1});
    private final Pointer zero = Pointer.to(new float[] {0});
    private final cudnnHandle handle = new cudnnHandle();
    private final Device device;

    private Cudnn(Device device) {
        this.device = device;
        call(() -> JCudnn.cudnnCreate(handle));
    }

    /** Throws an {@link UnsupportedOperationException} if the library is not installed. */
    public static Cudnn open(Device device) {
        try {
            return new Cudnn(device);
        } catch (LinkageError missing) {
            throw new UnsupportedOperationException("cuDNN 8 is not installed", missing);
        }
    }

    /** Returns y. */
    public float[] forward(Convolution convolution, float[] x, float[] filter) {
        return run(
                convolution,
                x,
                filter,
                convolution.y.size(),
                (of, bytes) -> JCudnn.cudnnGetConvolutionForwardWorkspaceSize(
                        handle, of.x, of.filter, of.how, of.y, FORWARD, bytes),
                (of, input, weights, workspace, bytes, result) -> JCudnn.cudnnConvolutionForward(
                        handle, one, of.x, input, of.filter, weights, of.how, FORWARD, workspace, bytes, zero, of.y,
                        result));
    }

    /** Returns x: the transposed convolution of y. */
    public float[] backward(Convolution convolution, float[] y, float[] filter) {
        return run(
                convolution,
                y,
                filter,
                convolution.x.size(),
                (of, bytes) -> JCudnn.cudnnGetConvolutionBackwardDataWorkspaceSize(
                        handle, of.filter, of.y, of.how, of.x, BACKWARD_DATA, bytes),
                (of, input, weights, workspace, bytes, result) -> JCudnn.cudnnConvolutionBackwardData(
                        handle,
                        one,
                        of.filter,
                        weights,
                        of.y,
                        input,
                        of.how,
                        BACKWARD_DATA,
                        workspace,
                        bytes,
                        zero,
                        of.x,
                        result));
    }

    /** Returns the filter's gradients. */
    public float[] correlate(Convolution convolution, float[] x, float[] y) {
        return run(
                convolution,
                x,
                y,
                convolution.filterSize(),
                (of, bytes) -> JCudnn.cudnnGetConvolutionBackwardFilterWorkspaceSize(
                        handle, of.x, of.y, of.how, of.filter, BACKWARD_FILTER, bytes),
                (of, input, output, workspace, bytes, result) -> JCudnn.cudnnConvolutionBackwardFilter(
                        handle,
                        one,
                        of.x,
                        input,
                        of.y,
                        output,
                        of.how,
                        BACKWARD_FILTER,
                        workspace,
                        bytes,
                        zero,
                        of.filter,
                        result));
    }

    @Override
    public void close() {
        device.context().release("close cuDNN", () -> succeeded(JCudnn.cudnnDestroy(handle)));
    }

    private float[] run(
            Convolution convolution,
            float[] first,
            float[] second,
            int resultSize,
            ToIntBiFunction<Descriptors, long[]> workspaceSize,
            Operation operation) {
        try (Resources described = new Resources();
                Memory memory = new Memory(device)) {
            Descriptors of = new Descriptors(
                    describe(convolution.x, described),
                    describeFilter(convolution, described),
                    describe(convolution, described),
                    describe(convolution.y, described));
            long[] bytes = new long[1];
            call(() -> workspaceSize.applyAsInt(of, bytes));
            Pointer firstOperand = pointerTo(memory.upload(first));
            Pointer secondOperand = pointerTo(memory.upload(second));
            Pointer workspace = pointerTo(memory.allocate(int.class, bytes[0] / Integer.BYTES + 1));
            DeviceBuffer result = memory.allocate(float.class, resultSize);
            call(() -> operation.run(of, firstOperand, secondOperand, workspace, bytes[0], pointerTo(result)));
            return memory.read(result, new float[resultSize]);
        }
    }

    private static cudnnTensorDescriptor describe(Volume volume, Resources described) {
        cudnnTensorDescriptor tensor = new cudnnTensorDescriptor();
        succeeded(JCudnn.cudnnCreateTensorDescriptor(tensor));
        described.onClose(() -> JCudnn.cudnnDestroyTensorDescriptor(tensor));
        int side = volume.side;
        int[] sizes = {1, volume.channels, side, side, side};
        int[] strides = {volume.size(), side * side * side, side * side, side, 1};
        succeeded(JCudnn.cudnnSetTensorNdDescriptor(tensor, FLOAT, sizes.length, sizes, strides));
        return tensor;
    }

    private static cudnnFilterDescriptor describeFilter(Convolution convolution, Resources described) {
        cudnnFilterDescriptor filter = new cudnnFilterDescriptor();
        succeeded(JCudnn.cudnnCreateFilterDescriptor(filter));
        described.onClose(() -> JCudnn.cudnnDestroyFilterDescriptor(filter));
        int width = convolution.width;
        int[] sizes = {convolution.y.channels, convolution.x.channels, width, width, width};
        succeeded(JCudnn.cudnnSetFilterNdDescriptor(
                filter, FLOAT, cudnnTensorFormat.CUDNN_TENSOR_NCHW, sizes.length, sizes));
        return filter;
    }

    private static cudnnConvolutionDescriptor describe(Convolution convolution, Resources described) {
        cudnnConvolutionDescriptor how = new cudnnConvolutionDescriptor();
        succeeded(JCudnn.cudnnCreateConvolutionDescriptor(how));
        described.onClose(() -> JCudnn.cudnnDestroyConvolutionDescriptor(how));
        succeeded(JCudnn.cudnnSetConvolutionNdDescriptor(
                how,
                3,
                alongEachAxis(convolution.padding),
                alongEachAxis(convolution.stride),
                alongEachAxis(1),
                cudnnConvolutionMode.CUDNN_CROSS_CORRELATION,
                FLOAT));
        // Tensor cores would round the factors to a 10-bit mantissa.
        succeeded(JCudnn.cudnnSetConvolutionMathType(how, cudnnMathType.CUDNN_FMA_MATH));
        return how;
    }

    private static int[] alongEachAxis(int value) {
        return new int[] {value, value, value};
    }

    private static Pointer pointerTo(DeviceBuffer buffer) {
        return new Pointer().withByteOffset(buffer.address());
    }

    private void call(IntSupplier libraryCall) {
        device.context().call("convolve", () -> succeeded(libraryCall.getAsInt()));
    }

    /** Throws unless a cuDNN call succeeded, and returns the CUDA driver's code for success. */
    private static int succeeded(int status) {
        if (status != cudnnStatus.CUDNN_STATUS_SUCCESS) {
            throw new DeviceException("cuDNN could not convolve: " + cudnnStatus.stringFor(status));
        }
        return CUresult.CUDA_SUCCESS;
    }
}
