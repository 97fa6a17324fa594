package org.niftrace.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class ScalarsTest {
    @Test
    void sineAndCosineFollowTheJdk() {
        for (float turns = -3; turns < 3; turns += 0.00137f) {
            assertThat((double) Scalars.sinTurns(turns)).isCloseTo(Math.sin(2 * Math.PI * turns), within(1e-6));
            assertThat((double) Scalars.cosTurns(turns)).isCloseTo(Math.cos(2 * Math.PI * turns), within(2e-6));
        }
    }

    @Test
    void atan2FollowsTheJdkInEveryQuadrant() {
        for (double angle = -3.14; angle < 3.14; angle += 0.0031) {
            assertThat((double) Scalars.atan2((float) (3 * Math.sin(angle)), (float) (3 * Math.cos(angle))))
                    .isCloseTo(angle, within(1e-6));
        }
        assertThat(Scalars.atan2(0, 0)).isZero();
    }

    @Test
    void expFollowsTheJdkAndSaturates() {
        for (float value = -30; value < 30; value += 0.0173f) {
            assertThat((double) Scalars.exp(value)).isCloseTo(Math.exp(value), withinPercentage(1e-3));
        }
        assertThat(Scalars.exp(1e30f)).isEqualTo(Scalars.exp(Scalars.EXP_LIMIT));
    }
}
