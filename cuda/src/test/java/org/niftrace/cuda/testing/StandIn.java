package org.niftrace.cuda.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryStack;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.Platform;
import org.lwjgl.system.SharedLibrary;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.SharedData;

/** Builds and loads the stand-ins for NVIDIA's driver and cuDNN, and fails a test that leaves anything in them. */
public final class StandIn implements BeforeEachCallback, AfterEachCallback {
    private static final Path MODULE = SharedData.projectRoot().resolve("cuda");

    /** Where the library is built. */
    public static final Path FOLDER = MODULE.resolve("target/stand-in");

    private static final boolean IN_USE = !"real".equals(System.getProperty("niftrace.gpu"));
    private static long knobFinder;
    private static long blockCounter;

    /** See {@code Knobs.h}. */
    public enum Knob {
        SEED,
        MEMORY,
        INTEROP,
        FAILING_CALL,
        CALLS,
        FAULTING_LAUNCH,
        LAUNCHES,
        BROKEN_TENSOR_CORES,
        BROKEN_CONVOLUTIONS,
        CONVOLUTIONS,
        DESCRIPTORS,
        CONTEXTS,
        LEAKS,
        BYTES_IN_USE,
        BYTES_UPLOADED,
        BYTES_DOWNLOADED,
        SURFACES,
        HOST_MEMORY,
        CAPABILITY,
        DRIVER_VERSION,
        START_RESULT,
        TAKES_MACHINE_CODE,
        COMPILATIONS,
        COMPILE_MILLISECONDS,
        WATCHDOG,
        BROKEN_SURFACES,
        INCOMPLETE_CUDNN,
        HOST_BYTES_IN_USE,
        UPLOADS,
        WAITS,
        LARGEST_LAUNCH,
        READ_ONLY_BYTES,
        MULTIPLICATIONS,
        COUNTS_BANKS,
        SHARED_ACCESSES,
        BANK_CONFLICTS;

        /** Skips the calling test on a real GPU. */
        public long get() {
            return MemoryUtil.memGetLong(address());
        }

        /** Skips the calling test on a real GPU. The next test starts with the usual value again. */
        public void set(long value) {
            MemoryUtil.memPutLong(address(), value);
        }

        private long address() {
            require();
            try (MemoryStack stack = MemoryStack.stackPush()) {
                return JNI.invokePP(MemoryUtil.memAddress(stack.ASCII(name())), knobFinder);
            }
        }
    }

    private final Map<Knob, Long> usual = new EnumMap<>(Knob.class);

    /** Skips the calling test on a real GPU. */
    public static void require() {
        assumeTrue(IN_USE, "this test steers the stand-in");
    }

    /** The blocks of a kernel's last launch. Skips the calling test on a real GPU. */
    public static long blocksOf(String kernel) {
        require();
        try (MemoryStack stack = MemoryStack.stackPush()) {
            return JNI.invokePP(MemoryUtil.memAddress(stack.ASCII(kernel)), blockCounter);
        }
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        Requirements.requireCommand("nvcc");
        if (IN_USE) {
            load();
            Stream.of(Knob.values()).forEach(knob -> usual.put(knob, knob.get()));
        }
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (!usual.isEmpty()) {
            List<Long> left = List.of(
                    Knob.CONTEXTS.get(),
                    Knob.LEAKS.get(),
                    Knob.BYTES_IN_USE.get() + Knob.HOST_BYTES_IN_USE.get(),
                    Knob.DESCRIPTORS.get());
            usual.forEach(Knob::set);
            assertThat(left)
                    .as("contexts, leaks, bytes and descriptors that were left")
                    .containsOnly(0L);
        }
    }

    private static void load() {
        Requirements.require(
                Platform.get() == Platform.LINUX && Platform.getArchitecture() == Platform.Architecture.X64,
                "the stand-in needs Linux on x86-64");
        Requirements.requireCommand("g++");
        Requirements.requireCommand("make");
        if (knobFinder == 0) {
            Tool.run("make", "--jobs=2", "--directory=" + MODULE.resolve("src/test/stand-in"))
                    .succeeded();
            // Later requests for libcuda.so.1 get this library, since it is already loaded under that name.
            SharedLibrary driver =
                    APIUtil.apiCreateLibrary(FOLDER.resolve("libcuda.so.1").toString());
            knobFinder = driver.getFunctionAddress("standInKnob");
            blockCounter = driver.getFunctionAddress("standInBlocksOf");
            APIUtil.apiCreateLibrary(FOLDER.resolve("cudnn9/libcudnn.so.9").toString());
        }
    }
}
