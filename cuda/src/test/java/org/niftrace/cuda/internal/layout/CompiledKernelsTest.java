package org.niftrace.cuda.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;
import org.niftrace.cuda.testing.Tool;

/** Compiles the PTX for real GPUs, and writes each kernel's resource usage to {@code target/kernels-sm_*.txt}. */
class CompiledKernelsTest {
    private static final Path TARGET = SharedData.projectRoot().resolve("cuda/target");
    private static final Pattern RESOURCE_USAGE = Pattern.compile(
            "entry function '(\\w+)'.*?(\\d+) bytes stack frame, (\\d+) bytes spill stores.*?Used (\\d+) registers([^\\n]*)",
            Pattern.DOTALL);

    @ParameterizedTest
    @ValueSource(strings = {"sm_75", "sm_86", "sm_90"})
    @Slow
    void everyKernelBuildsAndSpillsLittle(String architecture, @TempDir Path folder) throws IOException {
        Requirements.requireCommand("nvcc");
        Path ptx = TARGET.resolve("classes/org/niftrace/cuda/kernels.ptx");
        String log = Tool.run(
                        "nvcc", "--cubin", "-arch=" + architecture, "--resource-usage", ptx, "-o", folder.resolve("k"))
                .succeeded()
                .output();
        List<MatchResult> kernels = RESOURCE_USAGE.matcher(log).results().toList();
        Files.write(
                TARGET.resolve("kernels-" + architecture + ".txt"),
                kernels.stream()
                        .map(kernel -> String.format(
                                Locale.ROOT,
                                "%-16s %3s registers, %4s bytes of stack, %s spilled",
                                kernel.group(1),
                                kernel.group(4),
                                kernel.group(2),
                                kernel.group(3)))
                        .sorted()
                        .toList());
        assertThat(kernels)
                .extracting(kernel -> kernel.group(1))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Kernel.values()).map(Kernel::functionName).toList());
        assertThat(kernels).allMatch(kernel -> Integer.parseInt(kernel.group(3)) <= 256);
        // Static shared memory would leave less than Device asks for.
        assertThat(kernels).noneMatch(kernel -> kernel.group(5).contains("smem"));
        assertThat(Files.readString(ptx)).contains("wmma.mma.sync");
    }
}
