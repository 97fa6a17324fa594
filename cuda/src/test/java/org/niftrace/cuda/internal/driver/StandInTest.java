package org.niftrace.cuda.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.testing.OnGpu;
import org.niftrace.cuda.testing.StandIn;
import org.niftrace.cuda.testing.StandIn.Knob;

/** The other tests trust the stand-in, so these show it kernels with known results and known mistakes. */
@OnGpu
@Slow
class StandInTest {
    private static final int THREADS = 64;
    private static final int VALUES = 2 * THREADS;

    @BeforeEach
    void requireStandIn() {
        StandIn.require();
    }

    @ParameterizedTest
    @CsvSource({
        "writesPastItsBuffer, ILLEGAL_ADDRESS",
        "readsBeforeItsBuffer, ILLEGAL_ADDRESS",
        "writesPastSharedMemory, ILLEGAL_ADDRESS",
        "readsHostMemory, ILLEGAL_ADDRESS",
        "skipsABarrier, LAUNCH_TIMEOUT",
        "divergesInAWarp, ILLEGAL_INSTRUCTION",
        "misalignsATile, MISALIGNED_ADDRESS",
        "misalignsAStride, MISALIGNED_ADDRESS"
    })
    void aMistakeFaults(String kernel, String error) {
        assertThatThrownBy(() -> run(kernel))
                .isInstanceOf(DeviceException.class)
                .hasMessageEndingWith(error);
    }

    @ParameterizedTest
    @CsvSource({"1025, 2048", "0, 2048", "64, 49153"})
    void aLaunchPastTheLimitsIsRefused(int threads, int sharedBytes) {
        assertThatThrownBy(() -> run("reverses", threads, sharedBytes)).hasMessageEndingWith("INVALID_VALUE");
    }

    @Test
    void aMissingBarrierShows() {
        int[] reversed =
                IntStream.range(0, VALUES).map(thread -> thread ^ (THREADS - 1)).toArray();
        assertThat(run("reverses")).isEqualTo(reversed);
        assertThat(run("reversesWithoutABarrier")).isNotEqualTo(reversed);
    }

    @Test
    void theOrderOfThreadsVariesAndAtomicsLoseNothing() {
        int[] turns = run("recordsItsTurn");
        assertThat(turns).containsExactlyInAnyOrder(IntStream.range(0, VALUES).toArray());
        assertThat(run("recordsItsTurn")).isNotEqualTo(turns);
    }

    @Test
    void tensorCoresRoundToEvenHalvesAndMindTheOrder() {
        // From 2048 on, halves are the even numbers, and a tie goes to the multiple of 4.
        int[] expected = IntStream.range(0, 32)
                .map(cell -> 2 * (int) Math.rint((2049 + cell % 16 * 16 + cell / 16) / 2.0))
                .toArray();
        assertThat(run("transposesInHalves")).startsWith(expected);
    }

    /** Each of four warps stores a word for each lane, which is 8 words from the last and so shares its bank with 7 others. */
    @Test
    void bankConflictsAreCounted() {
        Knob.COUNTS_BANKS.set(1);

        run("stridesOverBanks");

        assertThat(Knob.SHARED_ACCESSES.get()).isEqualTo(4);
        assertThat(Knob.BANK_CONFLICTS.get()).isEqualTo(4 * 7);
    }

    @Test
    void aLeakIsCounted() {
        try (Device device = Device.open(ProgressListener.NONE)) {
            new Memory(device).allocate(int.class, 5);
        }
        assertThat(Knob.LEAKS.get()).isOne();
        Knob.LEAKS.set(0);
    }

    private static int[] run(String kernel) {
        return run(kernel, THREADS, 2048);
    }

    private static int[] run(String kernel, int threads, int sharedBytes) {
        try (Device device = Device.open(ProgressListener.NONE);
                Memory memory = new Memory(device)) {
            CUmodule module = new CUmodule();
            CUfunction function = new CUfunction();
            byte[] ptx =
                    (".version 8.0 .target sm_75 .entry " + kernel + "() {}\0").getBytes(StandardCharsets.US_ASCII);
            device.context().call("load", () -> JCudaDriver.cuModuleLoadData(module, ptx));
            device.context().call("find", () -> JCudaDriver.cuModuleGetFunction(function, module, kernel));
            DeviceBuffer values = memory.zeroed(int.class, VALUES);
            Pointer arguments = Pointer.to(Pointer.to(new long[] {values.address()}));
            device.context()
                    .call(
                            "launch",
                            () -> JCudaDriver.cuLaunchKernel(
                                    function, 2, 1, 1, threads, 1, 1, sharedBytes, null, arguments, null));
            float[] words = memory.read(values, new float[VALUES]);
            return IntStream.range(0, VALUES)
                    .map(index -> Float.floatToRawIntBits(words[index]))
                    .toArray();
        }
    }
}
