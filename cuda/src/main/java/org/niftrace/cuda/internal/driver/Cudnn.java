package org.niftrace.cuda.internal.driver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import jcuda.driver.CUresult;
import org.lwjgl.system.Platform;
import org.lwjgl.system.SharedLibrary;
import org.niftrace.core.internal.Resources;
import org.niftrace.cuda.internal.driver.CudnnBinding.Operation;
import org.niftrace.cuda.internal.layout.DeviceBuffer;

/** Dense 3D convolutions by cuDNN 9 or 8. For one thread at a time. */
public final class Cudnn implements AutoCloseable {
    /** A batch, the channels and the three axes. */
    static final int DIMENSIONS = 5;

    private static final String HOW_TO_GET =
            "install all of cuDNN 9 or 8, and put its libraries on LD_LIBRARY_PATH, or on PATH on Windows";

    /** A cubic grid of features, stored channel by channel. */
    public record Volume(int channels, int side) {
        public int size() {
            return Math.multiplyExact(channels, side * side * side);
        }

        int[] sizes() {
            return new int[] {1, channels, side, side, side};
        }

        int[] strides() {
            return new int[] {size(), side * side * side, side * side, side, 1};
        }
    }

    /** A convolution from x to y. Its filter has a cube of weights for each channel of y and, within that, of x. */
    public record Convolution(Volume x, Volume y, int width, int stride, int padding) {
        public int filterSize() {
            return y.channels * x.channels * width * width * width;
        }

        int[] filterSizes() {
            return new int[] {y.channels, x.channels, width, width, width};
        }
    }

    private final Context context;
    private final CudnnBinding binding;

    /** An incomplete installation ends the process. */
    Cudnn(Context context, int major, SharedLibrary library) {
        this.context = context;
        binding = inContext(() -> major == 8 ? new JCudnnBinding() : new DirectCudnnBinding(library));
    }

    /** Opens the newest version that works, or throws an {@link UnsupportedOperationException} that says what to do. */
    public static Cudnn open(Device device) {
        List<String> failures = new ArrayList<>();
        for (int major : new int[] {9, 8}) {
            String name = Platform.get() == Platform.WINDOWS ? "cudnn64_" + major + ".dll" : "libcudnn.so." + major;
            SharedLibrary library = DriverLibrary.load(name).orElse(null);
            if (library != null) {
                Optional<String> failure = CudnnProbe.failureOf(library, major, device.ordinal());
                if (failure.isEmpty()) {
                    return new Cudnn(device.context(), major, library);
                }
                failures.add("cuDNN " + major + " does not work (" + failure.get() + ")");
            }
        }
        throw new UnsupportedOperationException(
                (failures.isEmpty() ? "cuDNN is not installed" : String.join(", and ", failures)) + "; " + HOW_TO_GET);
    }

    /** Its version. From 9 on, the minor number has two digits. */
    public String description() {
        long version = binding.version();
        long perMajor = version < 10_000 ? 1000 : 10_000;
        return "version " + version / perMajor + "." + version % perMajor / 100 + "." + version % 100;
    }

    /** Returns y. */
    public float[] forward(Convolution convolution, float[] x, float[] filter) {
        return run(Operation.FORWARD, convolution, x, filter, convolution.y.size());
    }

    /** Returns x: the transposed convolution of y. */
    public float[] backward(Convolution convolution, float[] y, float[] filter) {
        return run(Operation.BACKWARD_DATA, convolution, filter, y, convolution.x.size());
    }

    /** Returns the filter's gradients. */
    public float[] correlate(Convolution convolution, float[] x, float[] y) {
        return run(Operation.BACKWARD_FILTER, convolution, x, y, convolution.filterSize());
    }

    @Override
    public void close() {
        context.release("close cuDNN", () -> {
            binding.close();
            return CUresult.CUDA_SUCCESS;
        });
    }

    static int[] alongEachAxis(int value) {
        return new int[] {value, value, value};
    }

    private float[] run(Operation operation, Convolution convolution, float[] first, float[] second, int resultSize) {
        try (Resources descriptors = new Resources();
                Memory memory = new Memory(context)) {
            CudnnBinding.Described described = binding.describe(operation, convolution, descriptors);
            DeviceBuffer workspace =
                    memory.allocate(int.class, inContext(described::workspaceBytes) / Integer.BYTES + 1);
            DeviceBuffer firstOperand = memory.upload(first);
            DeviceBuffer secondOperand = memory.upload(second);
            DeviceBuffer result = memory.allocate(float.class, resultSize);
            context.call("convolve", () -> {
                described.run(firstOperand, secondOperand, workspace, result);
                return CUresult.CUDA_SUCCESS;
            });
            return memory.read(result, new float[resultSize]);
        }
    }

    private <T> T inContext(Supplier<T> libraryCall) {
        List<T> result = new ArrayList<>();
        context.call("convolve", () -> {
            result.add(libraryCall.get());
            return CUresult.CUDA_SUCCESS;
        });
        return result.get(0);
    }
}
