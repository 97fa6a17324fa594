package org.niftrace.benchmarks.internal.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class HitErrorsTest {
    private static final float MISS = Float.POSITIVE_INFINITY;

    @Test
    void wrongRaysAreCountedAndLeftOutOfTheMedians() {
        float[] truth = {1, 0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, MISS, 0, 0, 0, MISS, 0, 0, 0};
        float[] hits = {2, 0, 1, 0, 0, 1, 0, 0, MISS, 0, 0, 0, 4, 0, 1, 0, MISS, 0, 0, 0};

        HitErrors errors = HitErrors.of(truth, hits);

        assertThat(errors.wrongShare()).isEqualTo(0.4);
        assertThat(errors.distance()).isEqualTo(1.5);
        assertThat(errors.normalDegrees()).isCloseTo(45, within(1e-3));
    }
}
