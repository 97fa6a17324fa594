package org.niftrace.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WatchdogBudgetTest {
    @ParameterizedTest
    @ValueSource(doubles = {5e4, 1e6, 1e9})
    void tilesSettleUnderAQuarterOfASecond(double samplesPerSecond) {
        WatchdogBudget budget = new WatchdogBudget();
        for (int tile = 0; tile < 20; tile++) {
            assertThat(budget.samples() / samplesPerSecond).isLessThan(0.35);
            budget.record(budget.samples(), (long) (1e9 * budget.samples() / samplesPerSecond));
        }
        double most = Math.min(WatchdogBudget.MAX_SAMPLES, 0.25 * samplesPerSecond);
        assertThat((double) budget.samples()).isBetween(most / 2, most);
    }

    @Test
    void aSmallQuickTileRaisesNothingAndAVerySlowOneLeavesSomeWork() {
        WatchdogBudget budget = new WatchdogBudget();
        budget.record(100, 1000);
        assertThat(budget.samples()).isEqualTo(WatchdogBudget.FIRST_SAMPLES);

        budget.record(budget.samples(), 60_000_000_000L);
        assertThat(budget.samples()).isEqualTo(WatchdogBudget.MIN_SAMPLES);
    }
}
