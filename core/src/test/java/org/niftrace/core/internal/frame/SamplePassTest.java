package org.niftrace.core.internal.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SamplePassTest {
    @Test
    void passesNumberEverySampleOnceAndBringNewPositions() {
        for (int samples = 1; samples < 300; samples++) {
            List<SamplePass> passes = SamplePass.covering(samples, SamplePass.MAX_SIDE);
            int next = 0;
            for (SamplePass pass : passes) {
                assertThat(pass.firstSample()).isEqualTo(next);
                assertThat(pass.samples()).isBetween(1, passes.get(0).samples());
                next += pass.samples();
            }
            assertThat(next).isEqualTo(samples);
            assertThat(passes.stream().map(SamplePass::offsetX))
                    .doesNotHaveDuplicates()
                    .allMatch(x -> x >= 0 && x < 1);
        }
    }
}
