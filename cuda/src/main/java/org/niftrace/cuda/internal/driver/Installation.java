package org.niftrace.cuda.internal.driver;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.DeviceException;

/** Finds the three things that the back end needs: the driver, a GPU and the compiled kernels. */
final class Installation {
    /** The compute capability that the kernels are built for, as ten times the major number plus the minor. */
    private static final int MIN_CAPABILITY = 75;

    private static final String KERNELS = "/org/niftrace/cuda/kernels.ptx";

    private Installation() {}

    static CUdevice firstUsableGpu() {
        Context.check("start", JCudaDriver.cuInit(0));
        int[] count = new int[1];
        Context.check("count the GPUs", JCudaDriver.cuDeviceGetCount(count));
        for (int number = 0; number < count[0]; number++) {
            CUdevice device = new CUdevice();
            Context.check("find a GPU", JCudaDriver.cuDeviceGet(device, number));
            if (capability(device) >= MIN_CAPABILITY) {
                return device;
            }
        }
        throw new DeviceException("CUDA found no GPU of compute capability 7.5 or later");
    }

    static String describe(CUdevice device) {
        byte[] name = new byte[256];
        long[] memory = new long[1];
        Context.check("name the GPU", JCudaDriver.cuDeviceGetName(name, name.length, device));
        Context.check("size the GPU", JCudaDriver.cuDeviceTotalMem(memory, device));
        String text = new String(name, StandardCharsets.UTF_8);
        return String.format(
                Locale.ROOT,
                "%s, compute capability %.1f, %,d MB",
                text.substring(0, text.indexOf(0)),
                capability(device) / 10.0,
                memory[0] >> 20);
    }

    static int attribute(CUdevice device, int attribute) {
        int[] value = new int[1];
        Context.check("describe the GPU", JCudaDriver.cuDeviceGetAttribute(value, attribute, device));
        return value[0];
    }

    /** The PTX, null-terminated as the driver expects. */
    static byte[] kernels() {
        try (InputStream stream = Installation.class.getResourceAsStream(KERNELS)) {
            if (stream == null) {
                throw new DeviceException("this build has no CUDA kernels; build it again with nvcc on the PATH");
            }
            byte[] text = stream.readAllBytes();
            return Arrays.copyOf(text, text.length + 1);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static int capability(CUdevice device) {
        return 10 * attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    }
}
