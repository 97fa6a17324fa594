package org.niftrace.core.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Skips tests that need something optional. With {@code -Dcomplete}, as in CI, a missing thing fails them instead. */
public final class Requirements {
    private Requirements() {}

    public static void require(boolean present, String reason) {
        if (!present && Boolean.getBoolean("complete")) {
            throw new AssertionError("this run must be complete, but " + reason);
        }
        Assumptions.assumeTrue(present, reason);
    }

    /** Returns the program. */
    public static Path requireCommand(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow();
    }
}
