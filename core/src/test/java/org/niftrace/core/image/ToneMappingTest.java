package org.niftrace.core.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ToneMappingTest {
    @ParameterizedTest
    @CsvSource({
        "NONE, 2, 0.1, 0.2, 3, 0.4, 0.8, 12",
        "REINHARD, -1, 2, 6, 0, 0.5, 0.75, 0",
        "ACES, 0, 0.18, 0.18, 0.18, 0.1056, 0.1056, 0.1056",
        "ACES, 0, 1000, 1000, 1000, 1, 1, 1",
        "NEUTRAL, 0, 0.7, 0.5, 0.1, 0.66, 0.46, 0.06",
        "NEUTRAL, 0, 0.04, 0.5, 0.5, 0.01, 0.47, 0.47",
        "NEUTRAL, 0, 2, 1, 0.5, 0.96, 0.5341, 0.3211"
    })
    void curvesHaveTheirPublishedValues(
            ToneMapping.Curve curve,
            float exposure,
            float red,
            float green,
            float blue,
            float shownRed,
            float shownGreen,
            float shownBlue) {
        assertThat(new ToneMapping(curve, exposure)
                        .apply(Image.of(1, 1, new float[] {red, green, blue}))
                        .toArray())
                .containsExactly(new float[] {shownRed, shownGreen, shownBlue}, within(2e-4f));
    }

    @ParameterizedTest
    @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void moreLightIsNeverDarkerAndNeverAboveWhite(ToneMapping.Curve curve) {
        float before = 0;
        for (float light = 1e-4f; light < 1e38f; light *= 1.3f) {
            float shown = new ToneMapping(curve, 5)
                    .apply(Image.of(1, 1, new float[] {light, light, light}))
                    .toArray()[1];
            assertThat(shown).isBetween(before, 1f);
            before = shown;
        }
    }
}
