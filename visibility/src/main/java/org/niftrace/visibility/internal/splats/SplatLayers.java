package org.niftrace.visibility.internal.splats;

import java.util.List;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.visibility.internal.autodiff.Filter;
import org.niftrace.visibility.internal.autodiff.Filters;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * The architecture of two small MLPs. The embedding turns a Gaussian's attributes into six features, once. The other
 * takes those, the position and the view, and predicts whether the Gaussian is needed.
 */
final class SplatLayers {
    static final int WIDTH = 32;
    static final int FEATURES = 6;

    /** The inputs: the position, the features, and then what {@link ViewInputs} writes. */
    static final int FIRST_FEATURE = 3;

    static final int OWN_INPUTS = FIRST_FEATURE + FEATURES;
    static final int INPUTS = 16;

    static final Filters FILTERS = new Filters();
    static final List<Filter> EMBEDDING = stack(EmbeddingInputs.SIZE);
    static final List<Filter> VISIBILITY = stack(INPUTS);

    private SplatLayers() {}

    /** Only the first {@link #FEATURES} columns of the result are used. */
    static Tensor embed(Tape tape, Tensor descriptions) {
        return run(tape, descriptions, EMBEDDING);
    }

    /** Copies the features into the inputs, and runs the second MLP. The result's first column is the logit. */
    static Tensor evaluate(Tape tape, Tensor features, Tensor inputs) {
        for (int row = 0; row < inputs.rows; row++) {
            System.arraycopy(
                    features.values, row * features.columns, inputs.values, row * INPUTS + FIRST_FEATURE, FEATURES);
        }
        tape.record(() -> {
            for (int row = 0; row < inputs.rows; row++) {
                int first = row * INPUTS + FIRST_FEATURE;
                System.arraycopy(inputs.gradients(), first, features.gradients(), row * features.columns, FEATURES);
            }
        });
        return run(tape, inputs, VISIBILITY);
    }

    private static Tensor run(Tape tape, Tensor input, List<Filter> stack) {
        Tensor hidden = tape.leakyRelu(tape.linear(input, stack.get(0)));
        return tape.linear(tape.leakyRelu(tape.linear(hidden, stack.get(1))), stack.get(2));
    }

    private static List<Filter> stack(int inputs) {
        return List.of(
                FILTERS.add(1, inputs, WIDTH, 2),
                FILTERS.add(1, WIDTH, WIDTH, 1.41f),
                FILTERS.add(1, WIDTH, Simd.MAX_LANES, 0.5f));
    }
}
