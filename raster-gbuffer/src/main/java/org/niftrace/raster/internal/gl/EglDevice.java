package org.niftrace.raster.internal.gl;

import static org.lwjgl.egl.EGL10.EGL_EXTENSIONS;
import static org.lwjgl.egl.EGL10.eglGetProcAddress;

import java.nio.IntBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.lwjgl.PointerBuffer;
import org.lwjgl.egl.NVDeviceCUDA;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;

/**
 * A device that EGL offers.
 *
 * @param cudaOrdinal its number among the CUDA devices; empty if it is none of them
 */
record EglDevice(long handle, OptionalInt cudaOrdinal, boolean isSoftware) {
    private static final int MAX_DEVICES = 32;

    /** The functions are called by address, since LWJGL's wrappers need a display's capabilities. */
    static List<EglDevice> all() {
        long queryDevices = eglGetProcAddress("eglQueryDevicesEXT");
        if (queryDevices == MemoryUtil.NULL) {
            return List.of();
        }
        try (MemoryStack stack = MemoryStack.stackPush()) {
            PointerBuffer handles = stack.mallocPointer(MAX_DEVICES);
            IntBuffer count = stack.callocInt(1);
            JNI.callPPI(MAX_DEVICES, handles.address(), MemoryUtil.memAddress(count), queryDevices);
            return IntStream.range(0, count.get(0))
                    .mapToObj(index -> describe(handles.get(index), stack))
                    .toList();
        }
    }

    /** The wanted CUDA device first and software last, since EGL promises no order. */
    static List<EglDevice> bestFirst(List<EglDevice> devices, OptionalInt cudaOrdinal) {
        return devices.stream()
                .sorted(Comparator.comparingInt(
                        device -> cudaOrdinal.isPresent() && device.cudaOrdinal.equals(cudaOrdinal)
                                ? 0
                                : device.isSoftware ? 2 : 1))
                .toList();
    }

    private static EglDevice describe(long handle, MemoryStack stack) {
        long queryString = eglGetProcAddress("eglQueryDeviceStringEXT");
        long queryAttribute = eglGetProcAddress("eglQueryDeviceAttribEXT");
        String extensions = queryString == MemoryUtil.NULL
                ? ""
                : String.valueOf(MemoryUtil.memASCIISafe(JNI.callPP(handle, EGL_EXTENSIONS, queryString)));
        PointerBuffer ordinal = stack.callocPointer(1);
        boolean isCuda = extensions.contains("EGL_NV_device_cuda")
                && JNI.callPPI(handle, NVDeviceCUDA.EGL_CUDA_DEVICE_NV, ordinal.address(), queryAttribute) != 0;
        return new EglDevice(
                handle,
                isCuda ? OptionalInt.of((int) ordinal.get(0)) : OptionalInt.empty(),
                extensions.contains("EGL_MESA_device_software"));
    }
}
