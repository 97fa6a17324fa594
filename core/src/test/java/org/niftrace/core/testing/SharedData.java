package org.niftrace.core.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Real meshes and images that lie beside the checkout, in {@code ../shared}. */
public final class SharedData {
    private SharedData() {}

    public static Path projectRoot() {
        return Path.of(System.getProperty("niftrace.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** Skips the calling test without the folder; a file that is missing from it is a failure. */
    public static Path require(String relativePath) {
        Path file = projectRoot().resolveSibling("shared").resolve(relativePath);
        Assumptions.assumeTrue(Files.isDirectory(projectRoot().resolveSibling("shared")), "needs ../shared");
        assertThat(file).exists();
        return file;
    }
}
