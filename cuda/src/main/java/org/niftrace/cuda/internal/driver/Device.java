package org.niftrace.cuda.internal.driver;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import jcuda.Pointer;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUfunction;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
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
    private final int ordinal;
    private final int multiprocessors;
    private final boolean hasWatchdog;
    private final Map<Kernel, CUfunction> functions;

    private Device(int ordinal, ProgressListener listener, Resources onFailure) {
        this.ordinal = ordinal;
        CUdevice gpu = Installation.gpu(ordinal);
        description = Installation.describe(gpu);
        sharedBytesPerBlock =
                Installation.attribute(gpu, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN);
        multiprocessors = Installation.attribute(gpu, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT);
        hasWatchdog = Installation.hasWatchdog(gpu);
        context = onFailure.own(new Context(gpu), Context::close);
        functions = new KernelLoader(context, sharedBytesPerBlock).load(Installation.capability(gpu), listener);
    }

    /** Opens the first GPU that can run the kernels. */
    public static Device open(ProgressListener listener) {
        return Resources.handOver(onFailure -> new Device(Installation.firstUsableGpu(), listener, onFailure));
    }

    public String description() {
        return description;
    }

    public int ordinal() {
        return ordinal;
    }

    /** Whether the system ends a kernel that runs for seconds. */
    public boolean hasWatchdog() {
        return hasWatchdog;
    }

    public long freeBytes() {
        long[] free = new long[1];
        context.call("measure the free memory", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0];
    }

    /** Runs at least this many threads, in whole warps, which do not depend on each other. */
    public void launch(Kernel kernel, int threads, Object... arguments) {
        launchWarps(kernel, Scalars.ceilDiv(threads, Kernel.WARP), 0, arguments);
    }

    /**
     * Runs at least this many independent warps. A block stays on one multiprocessor, so a small launch gets blocks of one
     * warp, which spread over all of them.
     */
    public void launchWarps(Kernel kernel, int warps, int bytesPerWarp, Object... arguments) {
        requireRoomFor(bytesPerWarp);
        int fitting = Math.min(Kernel.BLOCK / Kernel.WARP, sharedBytesPerBlock / Math.max(1, bytesPerWarp));
        int perBlock = warps < fitting * multiprocessors ? 1 : fitting;
        launchGrid(
                kernel, Scalars.ceilDiv(warps, perBlock), perBlock * Kernel.WARP, perBlock * bytesPerWarp, arguments);
    }

    /** Runs blocks of {@link Kernel#BLOCK} threads that work together. */
    public void launchBlocks(Kernel kernel, int blocks, int sharedBytes, Object... arguments) {
        requireRoomFor(sharedBytes);
        launchGrid(kernel, blocks, Kernel.BLOCK, sharedBytes, arguments);
    }

    /** Throws unless a block's shared memory holds this much of a network's values. */
    public void requireRoomFor(int bytes) {
        if (bytes > sharedBytesPerBlock) {
            throw new DeviceException("a network needs " + Scalars.ceilDiv(bytes, 1024)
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

    private void launchGrid(Kernel kernel, int blocks, int threads, int sharedBytes, Object[] arguments) {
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
