package org.niftrace.cuda.internal.driver;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUfunction;
import jcuda.driver.CUfunction_attribute;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Scalars;
import org.niftrace.cuda.internal.layout.Kernel;
import org.niftrace.cuda.internal.layout.Layout;

/**
 * A GPU with the kernels loaded. Launches run in order, and the host waits only when it reads, so a kernel's failure
 * shows in a later call.
 */
public final class Device implements AutoCloseable {
    private final Context context;
    private final String description;
    private final int sharedBytesPerBlock;
    private final Map<Kernel, CUfunction> functions = new EnumMap<>(Kernel.class);

    private Device(CUdevice gpu, byte[] kernels, Resources onFailure) {
        description = Installation.describe(gpu);
        sharedBytesPerBlock =
                Installation.attribute(gpu, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN);
        context = onFailure.own(new Context(gpu), Context::close);
        CUmodule module = new CUmodule();
        context.call("load the kernels", () -> JCudaDriver.cuModuleLoadData(module, kernels));
        for (Kernel kernel : Kernel.values()) {
            CUfunction function = new CUfunction();
            String name = kernel.functionName();
            context.call("find " + name, () -> JCudaDriver.cuModuleGetFunction(function, module, name));
            // A block gets more than 48 kB only on request. No kernel has static shared memory, which would count too.
            context.call(
                    "prepare " + name,
                    () -> JCudaDriver.cuFuncSetAttribute(
                            function,
                            CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES,
                            sharedBytesPerBlock));
            functions.put(kernel, function);
        }
    }

    /** Opens the first GPU that can run the kernels. */
    public static Device open() {
        byte[] kernels = Installation.kernels();
        return Resources.handOver(onFailure -> new Device(Installation.firstUsableGpu(), kernels, onFailure));
    }

    public String description() {
        return description;
    }

    public long freeBytes() {
        long[] free = new long[1];
        context.call("measure the free memory", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0];
    }

    /** Runs at least this many threads, in whole blocks. */
    public void launch(Kernel kernel, int threads, Object... arguments) {
        launchBlocks(kernel, Scalars.ceilDiv(threads, Kernel.BLOCK), Kernel.BLOCK, 0, arguments);
    }

    /** Runs at least this many warps, with as many in a block as fit its shared memory. */
    public void launchWarps(Kernel kernel, int warps, int bytesPerWarp, Object... arguments) {
        requireRoomFor(bytesPerWarp);
        int perBlock = Math.min(Kernel.BLOCK / Kernel.WARP, sharedBytesPerBlock / bytesPerWarp);
        launchBlocks(
                kernel, Scalars.ceilDiv(warps, perBlock), perBlock * Kernel.WARP, perBlock * bytesPerWarp, arguments);
    }

    /** Throws unless a block's shared memory holds one warp's network. */
    public void requireRoomFor(int bytesPerWarp) {
        if (bytesPerWarp > sharedBytesPerBlock) {
            throw new DeviceException("a network needs " + Scalars.ceilDiv(bytesPerWarp, 1024)
                    + " kB of shared memory, and this GPU has " + sharedBytesPerBlock / 1024 + " kB");
        }
    }

    /** Waits for all launches. */
    public void synchronize() {
        context.call("finish its work", JCudaDriver::cuCtxSynchronize);
    }

    @Override
    public void close() {
        context.close();
    }

    Context context() {
        return context;
    }

    private void launchBlocks(Kernel kernel, int blocks, int threads, int sharedBytes, Object[] arguments) {
        Checks.require(arguments.length == kernel.parameters().size(), "wrong number of arguments");
        if (blocks == 0) {
            return;
        }
        Pointer[] values = new Pointer[arguments.length];
        Arrays.setAll(
                values, index -> Pointer.to(Layout.pack(kernel.parameters().get(index), List.of(arguments[index]))));
        CUfunction function = functions.get(kernel);
        Pointer parameters = Pointer.to(values);
        context.call(
                "launch " + kernel.functionName(),
                () -> JCudaDriver.cuLaunchKernel(
                        function, blocks, 1, 1, threads, 1, 1, sharedBytes, null, parameters, null));
    }
}
