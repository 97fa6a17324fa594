package org.niftrace.cuda.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.cuda.testing.Tool;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.training.Trainer;

/** Checks the PTX, and what the assembler said when the build made machine code of it. */
class CompiledKernelsTest {
    private static final Path TARGET = SharedData.projectRoot().resolve("cuda/target");
    private static final Path KERNELS = TARGET.resolve("classes/org/niftrace/cuda/kernels");
    private static final Pattern RESOURCE_USAGE =
            Pattern.compile("entry function '(\\w+)'.*?Used (\\d+) registers([^\\n]*)", Pattern.DOTALL);

    /** Of the table of warps in the manual: a preset or a kernel, and a number for each of three GPUs. */
    private static final Pattern STATED_WARPS =
            Pattern.compile("(?m)^\\| `([\\w-]+)` \\|[^|]*\\| (\\d+) \\| (\\d+) \\| (\\d+) \\|$");

    /** A multiprocessor has four schedulers, each with registers of its own, which a thread gets in eights. */
    private static final int REGISTERS_PER_SCHEDULER = 1 << 14;

    @Test
    void noKernelUsesTheMacrosOfWhichVisualCppWarns() throws IOException {
        try (Stream<Path> files = Files.walk(SharedData.projectRoot().resolve("cuda/src/main/cuda"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .hasSizeGreaterThan(50)
                    .allSatisfy(file ->
                            assertThat(file).content().doesNotContainPattern("\\b(INFINITY|NAN|HUGE_VALF?)\\b"));
        }
    }

    /** A generic access to shared memory needs an address that was converted from that space. */
    @Test
    void sharedMemoryIsNeverReadThroughGenericAddresses() throws IOException {
        assertThat(ptx())
                .contains("mma.sync.aligned.m16n8k8", "ld.shared.v4", "wmma.mma.sync")
                .doesNotContain("cvta.shared");
    }

    @Test
    @Slow
    void theAssemblerOfCuda12Point0TakesThePtx(@TempDir Path folder) throws IOException {
        assertThat(ptx()).containsPattern("\\n\\.version (7\\.\\d|8\\.0)\\s");
        String assembler = System.getenv("NIFTRACE_OLD_PTXAS");
        Requirements.require(assembler != null, "NIFTRACE_OLD_PTXAS does not name the ptxas of CUDA 12.0");

        assertThat(Tool.run(assembler, "--version").output()).contains("release 12.0");
        Tool.run(
                        assembler,
                        "--gpu-name=sm_75",
                        "--warning-as-error",
                        KERNELS.resolve("kernels.ptx"),
                        "-o",
                        folder.resolve("k"))
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sm_75", "sm_80", "sm_86", "sm_90", "sm_120"})
    @Slow
    void everyKernelHasMachineCodeWithoutSpills(String card) throws IOException {
        String log = logOf(card);
        List<MatchResult> kernels = RESOURCE_USAGE.matcher(log).results().toList();

        assertThat(kernels)
                .extracting(kernel -> kernel.group(1))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Kernel.values()).map(Kernel::functionName).toList());
        assertThat(log).contains(" 0 bytes spill stores").doesNotContainPattern("[1-9]\\d* bytes spill");
        // Static shared memory would leave less than Device asks for.
        assertThat(kernels).noneMatch(kernel -> kernel.group(3).contains("smem"));
    }

    /** With a multiprocessor's shared memory in kB, and what the system takes of it for each block. */
    @ParameterizedTest
    @CsvSource({"sm_75, 64, 0, 2", "sm_86, 100, 1, 3", "sm_90, 228, 1, 4"})
    @Slow
    void aMultiprocessorHoldsTheWarpsThatTheManualStates(String card, int shared, int reserved, int column)
            throws IOException {
        Map<String, Integer> registers = RESOURCE_USAGE
                .matcher(logOf(card))
                .results()
                .collect(Collectors.toMap(kernel -> kernel.group(1), kernel -> Integer.valueOf(kernel.group(2))));
        Map<String, Integer> warps = new HashMap<>();
        registers.forEach((kernel, count) ->
                warps.put(kernel, 4 * (REGISTERS_PER_SCHEDULER / Kernel.WARP / Scalars.roundUp(count, 8))));
        for (Preset preset : Preset.values()) {
            BlockWork work = BlockWork.of(Trainer.architectureFor(
                    TrainingSettings.builder(preset).build(),
                    SceneObject.of("quad", TestMeshes.quad(), Material.DEFAULT)));
            int blocks = shared * 1024 / (work.sharedBytes() + reserved * 1024);
            warps.put(
                    preset.label(),
                    Math.min(warps.get(work.intersectKernel().functionName()), blocks * Kernel.BLOCK / Kernel.WARP));
        }

        assertThat(STATED_WARPS
                        .matcher(Files.readString(SharedData.projectRoot().resolve("docs/back-ends.md")))
                        .results())
                .hasSizeGreaterThan(Preset.values().length)
                .allSatisfy(row -> assertThat(warps.get(row.group(1)))
                        .as(row.group(1))
                        .isGreaterThanOrEqualTo(Integer.parseInt(row.group(column))));
        assertThat(warps.values()).allMatch(count -> count >= 8);
    }

    private static String ptx() throws IOException {
        Requirements.requireCommand("nvcc");
        return Files.readString(KERNELS.resolve("kernels.ptx"));
    }

    private static String logOf(String card) throws IOException {
        Requirements.requireCommand("nvcc");
        Requirements.require(
                Tool.run("nvcc", "--list-gpu-code").output().lines().anyMatch(card::equals),
                "nvcc is older than " + card);
        assertThat(KERNELS.resolve(card + ".cubin")).isNotEmptyFile();
        return Files.readString(TARGET.resolve("kernels-" + card + ".log"));
    }
}
