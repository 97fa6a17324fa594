package org.niftrace.cuda.internal.driver;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.niftrace.core.DeviceException;

/** The compiled kernels that the build has put in the jar. */
public final class KernelFiles {
    private static final String FOLDER = "/org/niftrace/cuda/kernels/";
    private static final int MAX_CAPABILITY = 129;

    private KernelFiles() {}

    /** The version of the PTX, and the GPUs for which there is machine code. */
    public static String describe() {
        String version = new String(ptx(), StandardCharsets.US_ASCII)
                .lines()
                .filter(line -> line.startsWith(".version "))
                .findFirst()
                .orElseThrow()
                .substring(".version ".length());
        String cards = IntStream.rangeClosed(Installation.MIN_CAPABILITY, MAX_CAPABILITY)
                .filter(capability -> KernelFiles.class.getResource(FOLDER + cubinOf(capability)) != null)
                .mapToObj(capability -> "sm_" + capability)
                .collect(Collectors.joining(", "));
        return "PTX " + version + (cards.isEmpty() ? ", which the driver compiles" : ", and machine code for " + cards);
    }

    /** Null-terminated, as the driver expects. */
    static byte[] ptx() {
        byte[] text = read("kernels.ptx").orElseThrow(() -> {
            String reason = read("missing.txt")
                    .map(bytes -> ", as " + new String(bytes, StandardCharsets.UTF_8))
                    .orElse("");
            return new DeviceException("this build has no CUDA kernels" + reason
                    + "; build it again with the CUDA toolkit's nvcc on the PATH");
        });
        return Arrays.copyOf(text, text.length + 1);
    }

    /** Machine code runs on GPUs of its major compute capability, from its minor one on. */
    static Optional<byte[]> machineCode(int capability) {
        return IntStream.rangeClosed(0, capability % 10)
                .mapToObj(older -> read(cubinOf(capability - older)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static String cubinOf(int capability) {
        return "sm_" + capability + ".cubin";
    }

    private static Optional<byte[]> read(String name) {
        try (InputStream stream = KernelFiles.class.getResourceAsStream(FOLDER + name)) {
            return stream == null ? Optional.empty() : Optional.of(stream.readAllBytes());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
