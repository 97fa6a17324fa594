package org.niftrace.cuda.build;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.testing.Requirements;

/** Runs the build's step on scripts that stand for the toolkit. */
class KernelCompilerTest {
    private static final String NVCC = """
            case $1 in
            --version) echo "release %s" ;;
            --list-gpu-code) printf 'sm_75\\nsm_86\\nsm_87\\n' ;;
            *) echo "$@" >>calls; for last; do :; done
               printf '.version 9.0\\n\\t.pragma "used_bytes_mask 240";\\n\\tld;\\n' >"$last" ;;
            esac
            """;

    @TempDir
    Path module;

    private final Map<String, String> environment = new HashMap<>();
    private Path kernels;

    @BeforeEach
    void installToolkit() throws IOException {
        Requirements.requireCommand("sh");
        kernels = module.resolve("target/classes/org/niftrace/cuda/kernels");
        // As Windows spells it.
        environment.put("Path", module.resolve("bin").toString());
        script("bin/nvcc", NVCC.formatted("13.0"));
        script("bin/ptxas", "for last; do :; done; : >\"$last\"");
    }

    @Test
    void thePtxGetsAnOldVersionAndTheKnownCardsMachineCode() throws IOException {
        assertThat(compile(true)).isEmpty();

        assertThat(kernels.resolve("kernels.ptx")).hasContent(".version 8.0\n\tld;\n");
        assertThat(kernels.toFile().list()).containsExactlyInAnyOrder("kernels.ptx", "sm_75.cubin", "sm_86.cubin");
    }

    @Test
    void ptxThatNeedsItsVersionKeepsIt() throws IOException {
        script("bin/ptxas", "exit 1");

        assertThat(compile(false)).isEmpty();
        assertThat(kernels.resolve("kernels.ptx")).content().startsWith(".version 9.0");
    }

    @Test
    void onlyOtherSourcesOrAnotherNvccCompileAgain() throws IOException {
        compile(false);
        compile(false);
        assertThat(Files.readAllLines(module.resolve("calls"))).hasSize(1);

        script("bin/nvcc", NVCC.formatted("13.1"));
        compile(false);
        script("src/main/cuda/Kernels.cu", "");
        compile(false);
        assertThat(Files.readAllLines(module.resolve("calls"))).hasSize(3);
    }

    @Test
    void withoutNvccKernelsStayUntilTheirSourcesChange() throws IOException {
        compile(false);
        environment.clear();
        assertThat(compile(false)).isEmpty();

        script("src/main/cuda/Kernels.cu", "");
        assertThat(compile(false)).contains("nvcc was not on the PATH");
        assertThat(kernels.toFile().list()).containsExactly("missing.txt");
    }

    @Test
    void aFailureLeavesItsReasonInPlaceOfTheKernels() throws IOException {
        compile(false);
        script("bin/nvcc", "echo first; echo 'nvcc fatal : Cannot find compiler cl.exe'; exit 1");

        assertThat(compile(false)).isPresent();
        assertThat(kernels.toFile().list()).containsExactly("missing.txt");
        assertThat(kernels.resolve("missing.txt")).hasContent("nvcc failed (nvcc fatal : Cannot find compiler cl.exe)");
    }

    @Test
    void visualCppIsFoundOffThePath() throws IOException {
        environment.put("ProgramFiles(x86)", module.toString());
        script("Microsoft Visual Studio/Installer/vswhere.exe", "echo /MSVC/14.29/cl.exe; echo /MSVC/14.44/cl.exe");

        compile(false);

        assertThat(module.resolve("calls"))
                .content()
                .contains("--compiler-bindir /MSVC/14.44/cl.exe")
                .doesNotContain("Werror");
    }

    private Optional<String> compile(boolean machineCode) throws IOException {
        return new KernelCompiler(module, environment, false).compile(machineCode);
    }

    private void script(String name, String text) throws IOException {
        Path file = module.resolve(name);
        Files.createDirectories(file.getParent());
        Files.setPosixFilePermissions(
                Files.writeString(file, "#!/bin/sh\n" + text), PosixFilePermissions.fromString("rwx------"));
    }
}
