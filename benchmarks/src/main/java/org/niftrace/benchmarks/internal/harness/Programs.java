package org.niftrace.benchmarks.internal.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs other programs, from the root of the project. */
final class Programs {
    /** Holds the generated scenes, the cache of their models, and the latest pictures. */
    static final Path WORK = Path.of("benchmarks/target/harness");

    private Programs() {}

    /** Returns what the command printed. Its words are separated by spaces. */
    static String run(String command) throws IOException, InterruptedException {
        Path log = WORK.resolve("command.log");
        ProcessBuilder builder = new ProcessBuilder(command.split(" ", -1));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("NIFTRACE_CACHE", WORK.resolve("cache").toString());
        if (builder.redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException(
                    "`" + command + "` failed: " + Files.readString(log).strip());
        }
        return Files.readString(log);
    }

    static double seconds(String command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        run(command);
        return (System.nanoTime() - start) / 1e9;
    }

    /** Whether the command that prepares a peer succeeds. If not, one line says why. */
    static boolean hasPeer(String name, String command) throws InterruptedException {
        try {
            run(command);
            return true;
        } catch (IOException failure) {
            Report.line(
                    "%n%s is left out: %s",
                    name, String.valueOf(failure.getMessage()).split("\n", 2)[0]);
            return false;
        }
    }
}
