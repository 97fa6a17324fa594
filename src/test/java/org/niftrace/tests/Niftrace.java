package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.niftrace.cli.internal.Main;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.TestMeshes;

/** One run of the command line, with what it printed. */
record Niftrace(int status, String out, String err) {
    static final String VECTORS = "--add-modules=jdk.incubator.vector";

    static Niftrace run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                words(arguments).toArray(String[]::new), new PrintWriter(out, true), new PrintWriter(err, true));
        return new Niftrace(status, out.toString(), err.toString());
    }

    /** Runs a command in the form that {@link #split} takes. */
    static Niftrace runIn(Path folder, String command) {
        return run(split(folder, command));
    }

    /** Splits a command at its spaces, and replaces each @ with the folder. */
    static Object[] split(Path folder, String command) {
        return Stream.of(command.split(" ", -1))
                .map(word -> word.replace("@", folder.toString()))
                .toArray();
    }

    static Path writeObj(Path file, Mesh mesh) throws IOException {
        return Files.writeString(file, TestMeshes.toObj(mesh));
    }

    /** Runs in a JVM of its own, with only the given flags. */
    static Niftrace fork(Path folder, List<String> javaFlags, Object... arguments)
            throws IOException, InterruptedException {
        return finish(folder, process(folder, javaFlags, arguments));
    }

    /** Starts a {@link #process} and waits for it. */
    static Niftrace finish(Path folder, ProcessBuilder process) throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        process.redirectOutput(out.toFile()).redirectError(err.toFile());
        return new Niftrace(process.start().waitFor(), Files.readString(out), Files.readString(err));
    }

    /** A JVM that is ready to start, and has its cache in the folder. */
    static ProcessBuilder process(Path folder, List<String> javaFlags, Object... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(javaFlags);
        command.addAll(List.of(
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(words(arguments));
        ProcessBuilder process = new ProcessBuilder(command);
        process.environment().put("NIFTRACE_CACHE", folder.resolve("cache").toString());
        return process;
    }

    Niftrace succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** Asserts the exit status of bad input, and returns standard error. */
    String refusal() {
        assertThat(status).as(err).isEqualTo(2);
        return err;
    }

    private static List<String> words(Object... arguments) {
        return Stream.of(arguments).map(String::valueOf).toList();
    }
}
