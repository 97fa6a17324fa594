package org.niftrace.cuda.internal.driver;

import jcuda.Pointer;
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

/** cuDNN 8, through JCudnn, which is linked against that version alone. */
final class JCudnnBinding implements CudnnBinding {
    private static final int FLOAT = cudnnDataType.CUDNN_DATA_FLOAT;
    private static final int FORWARD = cudnnConvolutionFwdAlgo.CUDNN_CONVOLUTION_FWD_ALGO_IMPLICIT_GEMM;
    private static final int BACKWARD_DATA = cudnnConvolutionBwdDataAlgo.CUDNN_CONVOLUTION_BWD_DATA_ALGO_1;
    private static final int BACKWARD_FILTER = cudnnConvolutionBwdFilterAlgo.CUDNN_CONVOLUTION_BWD_FILTER_ALGO_1;

    private final Pointer one = Pointer.to(new float[] {1});
    private final Pointer zero = Pointer.to(new float[] {0});
    private final cudnnHandle handle = new cudnnHandle();

    JCudnnBinding() {
        require(JCudnn.cudnnCreate(handle));
    }

    @Override
    public long version() {
        return JCudnn.cudnnGetVersion();
    }

    @Override
    public Described describe(Operation operation, Cudnn.Convolution convolution, Resources descriptors) {
        cudnnTensorDescriptor x = describe(convolution.x(), descriptors);
        cudnnTensorDescriptor y = describe(convolution.y(), descriptors);
        cudnnFilterDescriptor filter = describeFilter(convolution, descriptors);
        cudnnConvolutionDescriptor how = describe(convolution, descriptors);
        return new Described() {
            @Override
            public long workspaceBytes() {
                long[] bytes = new long[1];
                require(
                        switch (operation) {
                            case FORWARD ->
                                JCudnn.cudnnGetConvolutionForwardWorkspaceSize(
                                        handle, x, filter, how, y, FORWARD, bytes);
                            case BACKWARD_DATA ->
                                JCudnn.cudnnGetConvolutionBackwardDataWorkspaceSize(
                                        handle, filter, y, how, x, BACKWARD_DATA, bytes);
                            case BACKWARD_FILTER ->
                                JCudnn.cudnnGetConvolutionBackwardFilterWorkspaceSize(
                                        handle, x, y, how, filter, BACKWARD_FILTER, bytes);
                        });
                return bytes[0];
            }

            @Override
            public void run(DeviceBuffer first, DeviceBuffer second, DeviceBuffer workspace, DeviceBuffer result) {
                Pointer left = pointerTo(first);
                Pointer right = pointerTo(second);
                Pointer work = pointerTo(workspace);
                Pointer out = pointerTo(result);
                long bytes = workspace.bytes();
                require(
                        switch (operation) {
                            case FORWARD ->
                                JCudnn.cudnnConvolutionForward(
                                        handle, one, x, left, filter, right, how, FORWARD, work, bytes, zero, y, out);
                            case BACKWARD_DATA ->
                                JCudnn.cudnnConvolutionBackwardData(
                                        handle,
                                        one,
                                        filter,
                                        left,
                                        y,
                                        right,
                                        how,
                                        BACKWARD_DATA,
                                        work,
                                        bytes,
                                        zero,
                                        x,
                                        out);
                            case BACKWARD_FILTER ->
                                JCudnn.cudnnConvolutionBackwardFilter(
                                        handle,
                                        one,
                                        x,
                                        left,
                                        y,
                                        right,
                                        how,
                                        BACKWARD_FILTER,
                                        work,
                                        bytes,
                                        zero,
                                        filter,
                                        out);
                        });
            }
        };
    }

    @Override
    public void close() {
        require(JCudnn.cudnnDestroy(handle));
    }

    private static cudnnTensorDescriptor describe(Cudnn.Volume volume, Resources descriptors) {
        cudnnTensorDescriptor tensor = new cudnnTensorDescriptor();
        require(JCudnn.cudnnCreateTensorDescriptor(tensor));
        descriptors.onClose(() -> JCudnn.cudnnDestroyTensorDescriptor(tensor));
        require(JCudnn.cudnnSetTensorNdDescriptor(tensor, FLOAT, Cudnn.DIMENSIONS, volume.sizes(), volume.strides()));
        return tensor;
    }

    private static cudnnFilterDescriptor describeFilter(Cudnn.Convolution convolution, Resources descriptors) {
        cudnnFilterDescriptor filter = new cudnnFilterDescriptor();
        require(JCudnn.cudnnCreateFilterDescriptor(filter));
        descriptors.onClose(() -> JCudnn.cudnnDestroyFilterDescriptor(filter));
        require(JCudnn.cudnnSetFilterNdDescriptor(
                filter, FLOAT, cudnnTensorFormat.CUDNN_TENSOR_NCHW, Cudnn.DIMENSIONS, convolution.filterSizes()));
        return filter;
    }

    private static cudnnConvolutionDescriptor describe(Cudnn.Convolution convolution, Resources descriptors) {
        cudnnConvolutionDescriptor how = new cudnnConvolutionDescriptor();
        require(JCudnn.cudnnCreateConvolutionDescriptor(how));
        descriptors.onClose(() -> JCudnn.cudnnDestroyConvolutionDescriptor(how));
        require(JCudnn.cudnnSetConvolutionNdDescriptor(
                how,
                3,
                Cudnn.alongEachAxis(convolution.padding()),
                Cudnn.alongEachAxis(convolution.stride()),
                Cudnn.alongEachAxis(1),
                cudnnConvolutionMode.CUDNN_CROSS_CORRELATION,
                FLOAT));
        // Tensor cores would round the factors to a 10-bit mantissa.
        require(JCudnn.cudnnSetConvolutionMathType(how, cudnnMathType.CUDNN_FMA_MATH));
        return how;
    }

    private static Pointer pointerTo(DeviceBuffer buffer) {
        return new Pointer().withByteOffset(buffer.address());
    }

    private static void require(int status) {
        if (status != cudnnStatus.CUDNN_STATUS_SUCCESS) {
            throw new DeviceException("cuDNN could not convolve: " + cudnnStatus.stringFor(status));
        }
    }
}
