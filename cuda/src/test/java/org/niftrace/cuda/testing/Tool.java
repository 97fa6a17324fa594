package org.niftrace.cuda.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** One run of another program, with all that it printed. */
public record Tool(int status, String output) {
    public static Tool run(Object... words) {
        try {
            Process process = new ProcessBuilder(
                            Stream.of(words).map(String::valueOf).toList())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return new Tool(process.onExit().join().exitValue(), output);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public Tool succeeded() {
        assertThat(status).as(output).isZero();
        return this;
    }
}
