package org.niftrace.visibility.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.niftrace.visibility.internal.autodiff.Tensor;

class VisibilityLossTest {
    private final VisibilityLoss loss = new VisibilityLoss(0.1f, 0.01f);

    @Test
    void itIsTheAuthorsWeightedSum() {
        // The probabilities are 3/4 and 1/2 for the visible froxels, and 1/4 for the hidden one.
        double found = 1.25;
        double dice = 1 - (2 * found + 1) / (2 * found + 1 + 0.1 * 0.0625 + 0.9 * (0.0625 + 0.25));
        double repulsive = 1 - (found - 0.25) / 3;

        assertThat(loss.apply(logits((float) Math.log(3), 0, (float) -Math.log(3)), row -> row < 2))
                .isCloseTo(0.99 * dice + 0.01 * repulsive, within(1e-5));
    }

    @Test
    void gradientsMatchFiniteDifferences() {
        Tensor logits = logits(1, -2, 0.5f, -1);
        loss.apply(logits, row -> row < 2);

        for (int moved = 0; moved < 4; moved++) {
            Tensor above = logits(1, -2, 0.5f, -1);
            Tensor below = logits(1, -2, 0.5f, -1);
            above.values[moved] += 0.02f;
            below.values[moved] -= 0.02f;
            double slope = (loss.apply(above, row -> row < 2) - loss.apply(below, row -> row < 2)) / 0.04;
            assertThat((double) logits.gradients()[moved]).isCloseTo(slope, within(0.01 * Math.abs(slope)));
        }
    }

    private static Tensor logits(float... values) {
        Tensor tensor = Tensor.output(values.length, 1);
        System.arraycopy(values, 0, tensor.values, 0, values.length);
        return tensor;
    }
}
