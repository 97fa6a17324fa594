package org.niftrace.core.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real meshes and images that lie beside the checkout, in {@code ../shared}. */
public final class SharedData {
    private SharedData() {}

    public static Path projectRoot() {
        return Path.of(System.getProperty("niftrace.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** Without the folder, see {@link Requirements}; a file that is missing from it is a failure. */
    public static Path require(String relativePath) {
        Path file = projectRoot().resolveSibling("shared").resolve(relativePath);
        Requirements.require(Files.isDirectory(projectRoot().resolveSibling("shared")), "../shared is missing");
        assertThat(file).exists();
        return file;
    }
}
