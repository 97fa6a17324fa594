package org.niftrace.cuda.internal.driver;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.niftrace.core.DeviceException;
import org.niftrace.core.internal.io.InputFiles;

/** Asks the driver about itself and its GPUs. */
public final class Installation {
    /** The compute capability that the kernels are built for, as ten times the major number plus the minor. */
    static final int MIN_CAPABILITY = 75;

    /** CUDA 12.0, which reads PTX 8.0, as the driver numbers it. */
    private static final int MIN_DRIVER = 12_000;

    private static final Path LINUX_RELEASE = Path.of("/sys/module/nvidia/version");

    private Installation() {}

    /** A driver that fails to start has a card, or it would have said that there is none. */
    public static boolean seesGpu() {
        int result = JCudaDriver.cuInit(0);
        return result != CUresult.CUDA_ERROR_NO_DEVICE && result != CUresult.CUDA_ERROR_STUB_LIBRARY;
    }

    /** Throws if it is too old, or cannot start. */
    public static String describeDriver() {
        String description = "NVIDIA "
                + InputFiles.systemAttribute(LINUX_RELEASE)
                        .map(number -> number + " ")
                        .orElse("") + "for " + cudaVersion();
        if (driverVersion() < MIN_DRIVER) {
            throw new DeviceException("the driver, " + description + ", is too old; " + DriverLibrary.HOW_TO_GET);
        }
        if (seesGpu()) {
            Context.check("start", JCudaDriver.cuInit(0));
        }
        return description;
    }

    public static String describeGpus() {
        return IntStream.range(0, gpuCount())
                .mapToObj(ordinal -> describe(gpu(ordinal)))
                .collect(Collectors.joining("; "));
    }

    /** The ordinal of the first GPU that can run the kernels. */
    static int firstUsableGpu() {
        return IntStream.range(0, gpuCount())
                .filter(ordinal -> capability(gpu(ordinal)) >= MIN_CAPABILITY)
                .findFirst()
                .orElseThrow(() -> new DeviceException(
                        "CUDA needs a GPU of compute capability 7.5 or later, and found " + describeGpus()));
    }

    static CUdevice gpu(int ordinal) {
        CUdevice device = new CUdevice();
        Context.check("find a GPU", JCudaDriver.cuDeviceGet(device, ordinal));
        return device;
    }

    /** The newest CUDA that the driver supports. */
    static String cudaVersion() {
        int version = driverVersion();
        return "CUDA " + version / 1000 + "." + version % 1000 / 10;
    }

    static String describe(CUdevice device) {
        byte[] name = new byte[256];
        long[] memory = new long[1];
        Context.check("name the GPU", JCudaDriver.cuDeviceGetName(name, name.length, device));
        Context.check("size the GPU", JCudaDriver.cuDeviceTotalMem(memory, device));
        String text = new String(name, StandardCharsets.UTF_8);
        return String.format(
                Locale.ROOT,
                "%s, compute capability %.1f, %,d MB%s",
                text.substring(0, text.indexOf(0)),
                capability(device) / 10.0,
                memory[0] >> 20,
                hasWatchdog(device) ? ", with a watchdog" : "");
    }

    /** Whether the system ends a kernel that keeps the GPU from its display for seconds. */
    static boolean hasWatchdog(CUdevice device) {
        return attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT) != 0;
    }

    static int attribute(CUdevice device, int attribute) {
        int[] value = new int[1];
        Context.check("describe the GPU", JCudaDriver.cuDeviceGetAttribute(value, attribute, device));
        return value[0];
    }

    private static int gpuCount() {
        Context.check("start", JCudaDriver.cuInit(0));
        int[] count = new int[1];
        Context.check("count the GPUs", JCudaDriver.cuDeviceGetCount(count));
        return count[0];
    }

    private static int driverVersion() {
        int[] version = new int[1];
        Context.check("tell its version", JCudaDriver.cuDriverGetVersion(version));
        return version[0];
    }

    static int capability(CUdevice device) {
        return 10 * attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(device, CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    }
}
