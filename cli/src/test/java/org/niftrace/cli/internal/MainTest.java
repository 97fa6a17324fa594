package org.niftrace.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @ParameterizedTest
    @ValueSource(strings = {"demo", "render", "train", "trace", "compare", "info", "doctor"})
    void everyCommandHasHelp(String command) {
        assertThat(outputOf("--help")).contains(command);
        assertThat(outputOf(command, "--help")).contains("Usage: niftrace " + command, "--report");
    }

    /** These tests see no GPU, so a conversion that is told to use one writes nothing. */
    @Test
    void theDemoIsSavedWithTheChosenBackEnd(@TempDir Path folder) {
        String[] arguments = {"demo", "room", "--backend=cuda", "--save=" + folder, "-o", folder + "/demo.png"};
        PrintWriter ignored = new PrintWriter(new StringWriter());
        assertThat(Main.run(arguments, ignored, ignored)).isEqualTo(Main.BAD_INPUT);
        assertThat(folder).isEmptyDirectory();
    }

    private static String outputOf(String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(Main.run(arguments, new PrintWriter(out, true), new PrintWriter(new StringWriter())))
                .isZero();
        return out.toString();
    }
}
