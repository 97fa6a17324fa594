package org.niftrace.visibility.internal.autodiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.niftrace.core.internal.ray.Hashes;

/** Compares a tape's gradients with central differences. */
public final class GradientCheck {
    private static final double STEP = 2e-3;

    private GradientCheck() {}

    /** The loss is a randomly weighted sum of the outputs. Weights and biases are moved along their gradients. */
    public static void assertMatchesFiniteDifferences(
            Filters filters, List<Filter> checked, Function<Tape, Tensor> network) {
        float[] parameters = filters.randomParameters(7);
        Tape tape = Tape.learning(parameters);
        Tensor output = network.apply(tape);
        IntStream.range(0, output.rows * output.columns).forEach(at -> output.gradients()[at] = weightOf(at));
        float[] gradients = tape.backward();
        for (Filter filter : checked) {
            for (int[] range :
                    new int[][] {{filter.offset(), filter.biasOffset()}, {filter.biasOffset(), filter.end()}}) {
                double length = Math.sqrt(IntStream.range(range[0], range[1])
                        .mapToDouble(at -> gradients[at] * gradients[at])
                        .sum());
                DoubleUnaryOperator lossAfter = step -> {
                    float[] moved = parameters.clone();
                    IntStream.range(range[0], range[1])
                            .forEach(at -> moved[at] += (float) (step * gradients[at] / length));
                    Tensor changed = network.apply(Tape.predicting(moved));
                    return IntStream.range(0, changed.rows * changed.columns)
                            .mapToDouble(at -> (double) weightOf(at) * changed.values[at])
                            .sum();
                };
                double slope = (lossAfter.applyAsDouble(STEP) - lossAfter.applyAsDouble(-STEP)) / (2 * STEP);
                assertThat(slope).as("%s from %d", filter, range[0]).isCloseTo(length, within(0.03 * length + 0.005));
            }
        }
    }

    private static float weightOf(int output) {
        return Hashes.toUnit(Hashes.keyOf(output)) - 0.3f;
    }
}
