package org.niftrace.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HalfTest {
    private static final int MAX_FINITE = 0x7BFF;

    @Test
    void convertsBoundaryValues() {
        assertThat(IntStream.of(1, 0x400, 0x3C00, 0xC000, MAX_FINITE, 0x7C00).mapToObj(Half::toFloat))
                .containsExactly(0x1p-24f, 0x1p-14f, 1f, -2f, 65504f, Float.POSITIVE_INFINITY);
        assertThat(Half.toFloat(0x7C01)).isNaN();
        assertThat(Half.fromFloat(-1e9f)).isEqualTo(0xFC00);
    }

    @Test
    void roundsToTheNearestWithTiesToEven() {
        for (int half = 0; half < MAX_FINITE; half++) {
            float middle = (Half.toFloat(half) + Half.toFloat(half + 1)) / 2;
            assertThat(Half.fromFloat(Math.nextDown(middle))).isEqualTo(half);
            assertThat(Half.fromFloat(middle)).isEqualTo(half + half % 2);
            assertThat(Half.fromFloat(Math.nextUp(middle))).isEqualTo(half + 1);
        }
    }
}
