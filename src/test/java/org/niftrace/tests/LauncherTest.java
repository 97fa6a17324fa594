package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.testing.Requirements;
import org.niftrace.core.testing.SharedData;
import org.niftrace.cuda.testing.Tool;

/** Runs the launcher in an empty clone, with scripts in place of Maven, Java and nvcc. */
class LauncherTest {
    @TempDir
    Path clone;

    @Test
    void itBuildsAgainWhenNvccIsInstalledOrChanged() throws IOException {
        for (String folder : List.of("bin", "tools", "java/bin", "cuda/src/main", "cuda/src/build")) {
            Files.createDirectories(clone.resolve(folder));
        }
        for (String file : List.of("pom.xml", "cuda/pom.xml", "cuda/kernels.xml", "bin/java.args")) {
            Files.createFile(clone.resolve(file));
        }
        Files.copy(SharedData.projectRoot().resolve("bin/niftrace"), clone.resolve("bin/niftrace"));
        for (String tool : "dirname find mkdir mktemp rm cp chmod mv cat grep getconf".split(" ", -1)) {
            Files.createSymbolicLink(clone.resolve("tools/" + tool), Requirements.requireCommand(tool));
        }
        script("java/bin/java", "");
        script("tools/mvn", "mkdir -p cli/target/lib; : >cli/target/niftrace-cli-1.jar; : >cli/target/lib/a.jar");
        assertThat(launch()).contains("Building");
        assertThat(launch()).isEmpty();

        script("tools/nvcc", "echo release 12.4");
        assertThat(launch()).contains("Building");
        assertThat(launch()).isEmpty();

        script("tools/nvcc", "echo release 13.0");
        Path kernels = Files.createDirectories(clone.resolve("cuda/target/classes/org/niftrace/cuda/kernels"));
        Files.writeString(kernels.resolve("missing.txt"), "nvcc failed");
        assertThat(launch()).contains("Building", "only the CPU will work, because nvcc failed");

        Files.delete(clone.resolve("tools/nvcc"));
        assertThat(launch()).isEmpty();
    }

    private String launch() {
        return Tool.run(
                        "env",
                        "PATH=" + clone.resolve("tools"),
                        "JAVA_HOME=" + clone.resolve("java"),
                        Requirements.requireCommand("bash"),
                        clone.resolve("bin/niftrace"))
                .succeeded()
                .output();
    }

    private void script(String name, String text) throws IOException {
        Files.setPosixFilePermissions(
                Files.writeString(clone.resolve(name), "#!/bin/sh\n" + text),
                PosixFilePermissions.fromString("rwx------"));
    }
}
