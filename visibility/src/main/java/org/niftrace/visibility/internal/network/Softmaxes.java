package org.niftrace.visibility.internal.network;

import java.util.List;
import org.niftrace.core.internal.Scalars;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/** Layers that take a mean, weighted by the softmax of scores. */
final class Softmaxes {
    /** Scores are clamped, so that no sum overflows or vanishes. */
    private static final float LIMIT = 20;

    private Softmaxes() {}

    /** For each group and column, the weighted mean of the rows that {@code groups} assigns to the group. */
    static Tensor pool(Tape tape, Tensor input, Tensor scores, int[] groups, int groupCount) {
        int width = input.columns;
        Tensor means = Tensor.output(groupCount, width);
        float[] weights = new float[input.rows * width];
        float[] totals = new float[means.values.length];
        for (int index = 0; index < weights.length; index++) {
            weights[index] = weightOf(scores.values[index]);
            totals[groups[index / width] * width + index % width] += weights[index];
        }
        for (int index = 0; index < weights.length; index++) {
            int mean = groups[index / width] * width + index % width;
            weights[index] /= totals[mean];
            means.values[mean] += weights[index] * input.values[index];
        }
        tape.record(() -> {
            for (int index = 0; index < weights.length; index++) {
                int mean = groups[index / width] * width + index % width;
                float gradient = weights[index] * means.gradients()[mean];
                input.gradients()[index] += gradient;
                scores.gradients()[index] += gradient * (input.values[index] - means.values[mean]);
            }
        });
        return means;
    }

    /** For each row, the weighted mean of the choices; column i of the scores belongs to choice i. */
    static Tensor mix(Tape tape, List<Tensor> choices, Tensor scores) {
        int width = choices.get(0).columns;
        Tensor means = Tensor.output(scores.rows, width);
        float[] weights = new float[scores.values.length];
        for (int row = 0; row < scores.rows; row++) {
            int first = row * scores.columns;
            float total = 0;
            for (int score = first; score < first + choices.size(); score++) {
                weights[score] = weightOf(scores.values[score]);
                total += weights[score];
            }
            for (int choice = 0; choice < choices.size(); choice++) {
                weights[first + choice] /= total;
                for (int index = row * width; index < (row + 1) * width; index++) {
                    means.values[index] += weights[first + choice] * choices.get(choice).values[index];
                }
            }
        }
        tape.record(() -> {
            for (int choice = 0; choice < choices.size(); choice++) {
                Tensor input = choices.get(choice);
                for (int index = 0; index < scores.rows * width; index++) {
                    int score = index / width * scores.columns + choice;
                    float gradient = weights[score] * means.gradients()[index];
                    input.gradients()[index] += gradient;
                    scores.gradients()[score] += gradient * (input.values[index] - means.values[index]);
                }
            }
        });
        return means;
    }

    private static float weightOf(float score) {
        return Scalars.exp(Scalars.clamp(score, -LIMIT, LIMIT));
    }
}
