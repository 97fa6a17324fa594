package org.niftrace.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    @Test
    void aLogNamesATaskOnceHoweverLongItStaysAtZero() {
        StringWriter log = new StringWriter();
        try (Console console = new Console(new PrintWriter(new StringWriter()), new PrintWriter(log, true), false)) {
            for (long done : new long[] {0, 0, 0, 1, 2, 0}) {
                console.progress("Baking", done, 2);
            }
        }
        assertThat(log.toString().lines()).containsExactly("Baking", "Baking");
    }

    @Test
    void aLogGetsThePercentageAndTheTimeLeftEverMoreRarely() {
        ProgressLog log = new ProgressLog("Baking", 100);

        assertThat(IntStream.range(0, 200)
                        .mapToObj(second -> log.lineAt(100 + second, second, 200))
                        .flatMap(Optional::stream))
                .containsExactly(
                        "Baking: 2.5 % done, about 3 min left",
                        "Baking: 5.0 % done, about 3 min left",
                        "Baking: 10.0 % done, about 3 min left",
                        "Baking: 20.0 % done, about 3 min left",
                        "Baking: 40.0 % done, about 2 min left",
                        "Baking: 70.0 % done, about 60 s left");
    }
}
