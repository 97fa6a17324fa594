package org.niftrace.engine.internal.denoise;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.List;
import java.util.Objects;
import org.lwjgl.PointerBuffer;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.SharedLibrary;
import org.niftrace.core.internal.io.NativeCalls;

/**
 * The program that calls Open Image Denoise's C interface. It reads each pixel's colour, albedo and normal from standard
 * input. It answers with a signature, an error message, and the denoised colours if that is empty. All that it allocates
 * ends with it.
 */
public final class OidnProcess {

    static final int SIGNATURE = 0x4F49444E;
    static final int INPUTS = 3;
    static final int PIXEL_BYTES = 3 * Float.BYTES;

    private static final int DEVICE_TYPE_CPU = 1;
    private static final int FORMAT_FLOAT3 = 3;

    /** The library works in tiles to stay near this. */
    private static final int MAX_MEGABYTES = 512;

    private final SharedLibrary library;

    private OidnProcess(SharedLibrary library) {
        this.library = library;
    }

    /** Takes the library's path, the picture's width and height, the number of threads, and whether the guides are free of noise. */
    public static void main(String[] arguments) throws IOException {
        int width = Integer.parseInt(arguments[1]);
        int height = Integer.parseInt(arguments[2]);
        long bytes = (long) width * height * PIXEL_BYTES;
        try (DataOutputStream answer =
                new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)))) {
            answer.writeInt(SIGNATURE);
            long output;
            try {

                long input = read(INPUTS * bytes);
                output = MemoryUtil.nmemCallocChecked(bytes, 1);
                new OidnProcess(APIUtil.apiCreateLibrary(arguments[0]))
                        .denoise(
                                input,
                                output,
                                width,
                                height,
                                Integer.parseInt(arguments[3]),
                                Boolean.parseBoolean(arguments[4]));
            } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
                // The other side reads only once it has written everything.
                System.in.transferTo(OutputStream.nullOutputStream());
                answer.writeUTF(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
                return;
            }
            answer.writeUTF("");
            byte[] row = new byte[width * PIXEL_BYTES];
            for (long start = 0; start < bytes; start += row.length) {
                MemoryUtil.memByteBuffer(output + start, row.length).get(row);
                answer.write(row);
            }
        }
    }

    private static long read(long bytes) throws IOException {
        long address = MemoryUtil.nmemAllocChecked(bytes);
        ReadableByteChannel request = Channels.newChannel(System.in);
        for (long done = 0; done < bytes; ) {
            int count = request.read(
                    MemoryUtil.memByteBuffer(address + done, (int) Math.min(bytes - done, Integer.MAX_VALUE)));
            if (count < 0) {
                throw new EOFException();
            }
            done += count;
        }
        return address;
    }

    private void denoise(long input, long output, int width, int height, int threads, boolean hasCleanGuides) {
        long device = call("oidnNewDevice", DEVICE_TYPE_CPU);
        requireNoError(device);
        call("oidnSetDeviceInt", device, text("numThreads"), threads);
        call("oidnSetDeviceBool", device, text("setAffinity"), 0);
        call("oidnCommitDevice", device);
        requireNoError(device);
        long filter = call("oidnNewFilter", device, text("RT"));
        requireNoError(device);
        List<String> names = List.of("color", "albedo", "normal");
        for (int image = 0; image < INPUTS; image++) {
            call(
                    "oidnSetSharedFilterImage",
                    filter,
                    text(names.get(image)),
                    input,
                    FORMAT_FLOAT3,
                    width,
                    height,
                    (long) image * PIXEL_BYTES,
                    (long) INPUTS * PIXEL_BYTES,
                    0);
        }
        call("oidnSetSharedFilterImage", filter, text("output"), output, FORMAT_FLOAT3, width, height, 0, 0, 0);
        call("oidnSetFilterBool", filter, text("hdr"), 1);
        call("oidnSetFilterInt", filter, text("maxMemoryMB"), MAX_MEGABYTES);
        call("oidnSetFilterBool", filter, text("cleanAux"), hasCleanGuides ? 1 : 0);
        call("oidnCommitFilter", filter);
        call("oidnExecuteFilter", filter);
        requireNoError(device);
    }

    /** The library's calls fail silently, and leave the picture black. It keeps the first error until it is asked. */
    private void requireNoError(long device) {
        PointerBuffer message = MemoryUtil.memCallocPointer(1);
        int code = (int) call("oidnGetDeviceError", device, message.address());
        if (code != 0) {
            throw new IllegalStateException("error " + code + ": " + MemoryUtil.memUTF8Safe(message.get(0)));
        }
    }

    private long call(String function, long... arguments) {
        return NativeCalls.call(library, function, arguments);
    }

    private static long text(String name) {
        return MemoryUtil.memAddress(MemoryUtil.memUTF8(name));
    }
}
