package org.niftrace.cuda.internal.driver;

import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.DeviceException;

/**
 * A CUDA context of our own. It is current only during a call, so any thread may use it, and the program's own use of
 * CUDA is left alone. Closing it frees everything in it.
 */
final class Context implements AutoCloseable {
    private final CUcontext handle = new CUcontext();
    private boolean failed;
    private boolean closed;

    Context(CUdevice device) {
        check("open the GPU", JCudaDriver.cuCtxCreate(handle, 0, device));
        check("open the GPU", JCudaDriver.cuCtxPopCurrent(new CUcontext()));
    }

    /** Throws unless a call succeeded. {@code purpose} completes the message "CUDA could not ...". */
    static void check(String purpose, int result) {
        if (result != CUresult.CUDA_SUCCESS) {
            String cause = switch (result) {
                case CUresult.CUDA_ERROR_OUT_OF_MEMORY -> "the GPU is out of memory";
                case CUresult.CUDA_ERROR_NO_DEVICE -> "there is no NVIDIA GPU";
                case CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION ->
                    "the driver, for " + Installation.cudaVersion() + ", is too old; install a newer one";
                case CUresult.CUDA_ERROR_SYSTEM_DRIVER_MISMATCH ->
                    "the driver's library and its kernel module differ in version; restart the machine";
                case CUresult.CUDA_ERROR_LAUNCH_TIMEOUT ->
                    "the display's watchdog ended a kernel with CUDA_ERROR_LAUNCH_TIMEOUT";
                default -> CUresult.stringFor(result);
            };
            throw new DeviceException("CUDA could not " + purpose + ": " + cause);
        }
    }

    void call(String purpose, IntSupplier driverCall) {
        if (closed) {
            throw new DeviceException("CUDA could not " + purpose + ": the GPU has been closed");
        }
        check(purpose, JCudaDriver.cuCtxPushCurrent(handle));
        int result;
        int popped;
        try {
            result = driverCall.getAsInt();
        } finally {
            popped = JCudaDriver.cuCtxPopCurrent(new CUcontext());
        }
        failed |= result != CUresult.CUDA_SUCCESS;
        check(purpose, result);
        check(purpose, popped);
    }

    /**
     * As {@link #call}, for a call that frees something. After a kernel has faulted, the driver repeats that error in
     * every call. It has been reported by then, and closing the context frees what is left.
     */
    void release(String purpose, IntSupplier driverCall) {
        boolean reported = failed || closed;
        try {
            call(purpose, driverCall);
        } catch (DeviceException failure) {
            if (!reported) {
                throw failure;
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        int result = JCudaDriver.cuCtxDestroy(handle);
        if (!failed) {
            check("close the GPU", result);
        }
    }
}
