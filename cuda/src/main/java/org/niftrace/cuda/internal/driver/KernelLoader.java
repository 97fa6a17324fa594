package org.niftrace.cuda.internal.driver;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import jcuda.driver.CUfunction;
import jcuda.driver.CUfunction_attribute;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.ProgressListener;
import org.niftrace.cuda.internal.layout.Kernel;

/** Loads the kernels into a context: machine code if the build has some that the driver takes, or else the PTX. */
final class KernelLoader {
    /** The driver keeps what it has compiled, and then needs less than this. */
    private static final int QUIET_MILLISECONDS = 1000;

    private final Context context;
    private final int sharedBytesPerBlock;
    private final CUmodule module = new CUmodule();

    KernelLoader(Context context, int sharedBytesPerBlock) {
        this.context = context;
        this.sharedBytesPerBlock = sharedBytesPerBlock;
    }

    Map<Kernel, CUfunction> load(int capability, ProgressListener listener) {
        if (KernelFiles.machineCode(capability).filter(this::tryToLoad).isEmpty()) {
            compile(KernelFiles.ptx(), listener);
        }
        Map<Kernel, CUfunction> functions = new EnumMap<>(Kernel.class);
        for (Kernel kernel : Kernel.values()) {
            functions.put(kernel, find(kernel.functionName()));
        }
        return functions;
    }

    /** A driver refuses machine code from a toolkit of a later major version than its own. */
    private boolean tryToLoad(byte[] machineCode) {
        boolean[] loaded = new boolean[1];
        context.call("load the kernels", () -> {
            int result = JCudaDriver.cuModuleLoadData(module, machineCode);
            loaded[0] = result == CUresult.CUDA_SUCCESS;
            return switch (result) {
                case CUresult.CUDA_ERROR_INVALID_IMAGE,
                        CUresult.CUDA_ERROR_NO_BINARY_FOR_GPU,
                        CUresult.CUDA_ERROR_INVALID_SOURCE,
                        CUresult.CUDA_ERROR_INVALID_PTX,
                        CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION,
                        CUresult.CUDA_ERROR_NOT_SUPPORTED -> CUresult.CUDA_SUCCESS;
                default -> result;
            };
        });
        return loaded[0];
    }

    /** Compiles on another thread, since only the caller's may tell the listener. */
    private void compile(byte[] ptx, ProgressListener listener) {
        CompletableFuture<Void> compiling = CompletableFuture.runAsync(
                () -> context.call("load the kernels", () -> JCudaDriver.cuModuleLoadData(module, ptx)),
                work -> new Thread(work, "niftrace-cuda-compiler").start());
        try {
            boolean isQuick = compiling
                    .handle((done, failure) -> true)
                    .completeOnTimeout(false, QUIET_MILLISECONDS, TimeUnit.MILLISECONDS)
                    .join();
            if (!isQuick) {
                listener.note("the driver is compiling the kernels for this GPU; it keeps them for later runs");
            }
        } finally {
            await(compiling);
        }
    }

    private static void await(CompletableFuture<Void> compiling) {
        try {
            compiling.join();
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }

    private CUfunction find(String name) {
        CUfunction function = new CUfunction();
        context.call("find " + name, () -> JCudaDriver.cuModuleGetFunction(function, module, name));
        // A block gets more than 48 kB only on request. No kernel has static shared memory, which would count too.
        context.call(
                "prepare " + name,
                () -> JCudaDriver.cuFuncSetAttribute(
                        function,
                        CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES,
                        sharedBytesPerBlock));
        return function;
    }
}
