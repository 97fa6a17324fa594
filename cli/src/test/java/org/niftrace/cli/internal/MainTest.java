package org.niftrace.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @ParameterizedTest
    @ValueSource(strings = {"demo", "render", "train", "trace", "compare", "info"})
    void everyCommandHasHelp(String command) {
        assertThat(outputOf("--help")).contains(command);
        assertThat(outputOf(command, "--help")).contains("Usage: niftrace " + command, "--report");
    }

    private static String outputOf(String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(Main.run(arguments, new PrintWriter(out, true), new PrintWriter(new StringWriter())))
                .isZero();
        return out.toString();
    }
}
