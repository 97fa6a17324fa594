package org.niftrace.cuda.internal;

import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Platform;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.io.NativeLibraries;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.wavefront.internal.Gpu;

/** The module's entry point. It loads JCuda only if NVIDIA's driver is installed. */
public final class CudaDriver implements Gpu.Driver {
    @Override
    public Gpu open() {
        NativeLibraries.prepare();
        try {
            APIUtil.apiCreateLibrary(Platform.get() == Platform.WINDOWS ? "nvcuda.dll" : "libcuda.so.1")
                    .free();
        } catch (UnsatisfiedLinkError missing) {
            throw new BadInputException("CUDA needs NVIDIA's driver, which is not installed", missing);
        }
        try {
            return new CudaGpu(Device.open());
        } catch (DeviceException unusable) {
            throw new BadInputException(String.valueOf(unusable.getMessage()), unusable);
        } catch (LinkageError missing) {
            throw new BadInputException("CUDA needs JCuda, which loads only on Linux and Windows on x86-64", missing);
        }
    }
}
