package org.niftrace.formats.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalParserTest {
    private final DecimalParser parser = new DecimalParser();

    @Property(tries = 2000, seed = "1")
    void restoresEveryFloatThatWasPrinted(@ForAll long seed) {
        float value = Float.intBitsToFloat(new SplittableRandom(seed).nextInt());
        for (String text : List.of(Float.toString(value), String.format(Locale.ROOT, "%.60f", value))) {
            assertThat(parse(text)).isTrue();
            assertThat(new float[] {(float) parser.value()}).containsExactly(value);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"+.5", "5.", "-0012", "1E+2", "4294967295", "1e999", "1e-99999999999", "0e999"})
    void agreesWithTheJdk(String text) {
        assertThat(parse(text)).isTrue();
        assertThat(parser.value()).isEqualTo(Double.parseDouble(text));
    }

    @ParameterizedTest
    @CsvSource({
        "nan, NaN",
        "-nan(ind), NaN",
        "Infinity, Infinity",
        "-inf, -Infinity",
        "1.#INF00, Infinity",
        "1.#QNAN0, NaN",
        "-1.#IND00, NaN"
    })
    void knowsHowLibrariesPrintNonFiniteValues(String text, Double value) {
        assertThat(parse(text)).isTrue();
        assertThat((Object) parser.value()).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-", ".", "e5", "1e", "1e+", "1.2.3", "1,5", "0x10", "1f", "--1", "info"})
    void refusesOtherWords(String text) {
        assertThat(parse(text)).isFalse();
    }

    private boolean parse(String text) {
        return parser.parse(text.getBytes(StandardCharsets.US_ASCII), 0, text.length());
    }
}
