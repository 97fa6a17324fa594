package org.niftrace.visibility.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.visibility.internal.autodiff.Filter;
import org.niftrace.visibility.internal.autodiff.Filters;
import org.niftrace.visibility.internal.autodiff.Sites;
import org.niftrace.visibility.internal.autodiff.Tape;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * An adaptive receptive field (OA-CNN; Peng and others 2024). Sites are grouped at several sizes. Each group pools its
 * members' features by learned weights, and each site mixes the results of its groups by further learned weights.
 */
final class AdaptiveField {
    /** Scores are clamped, so that no sum overflows or vanishes. */
    private static final float MAX_SCORE = 20;

    /** log2 of a group's size across and in depth: two cubes, and a whole column, along which occlusion acts. */
    private static final int[][] GROUPINGS = {{1, 1}, {2, 2}, {0, Byte.SIZE}};

    private final List<Filter> relevances = new ArrayList<>();
    private final List<Filter> contents = new ArrayList<>();
    private final Filter choice;
    private final Filter fusion;

    AdaptiveField(Filters filters, int width) {
        for (int grouping = 0; grouping < GROUPINGS.length; grouping++) {
            relevances.add(filters.add(1, width, width, 1));
            contents.add(filters.add(1, width, width, Layers.RELU_GAIN));
        }
        choice = filters.add(1, width, Simd.MAX_LANES, 1);
        fusion = filters.add(1, width, width, Layers.BRANCH_GAIN);
    }

    Tensor apply(Tape tape, Tensor input, Sites sites) {
        Tensor normalized = tape.normalize(input);
        List<Tensor> pooledByGrouping = new ArrayList<>();
        for (int grouping = 0; grouping < GROUPINGS.length; grouping++) {
            int across = GROUPINGS[grouping][0];
            int deep = GROUPINGS[grouping][1];
            int side = sites.side();
            int[] places = IntStream.range(0, sites.count())
                    .map(site -> ((sites.z(site) >> deep) * side + (sites.y(site) >> across)) * side
                            + (sites.x(site) >> across))
                    .toArray();
            int[] distinct = Arrays.stream(places).distinct().sorted().toArray();
            int[] groups = Arrays.stream(places)
                    .map(place -> Arrays.binarySearch(distinct, place))
                    .toArray();
            Tensor content = tape.leakyRelu(tape.linear(normalized, contents.get(grouping)));
            Tensor pooled =
                    pool(tape, content, tape.linear(normalized, relevances.get(grouping)), groups, distinct.length);
            pooledByGrouping.add(tape.rows(pooled, groups));
        }
        return tape.sum(input, tape.linear(mix(tape, pooledByGrouping, tape.linear(normalized, choice)), fusion));
    }

    /** For each group and column, the softmax-weighted mean of the rows that {@code groups} assigns to the group. */
    private static Tensor pool(Tape tape, Tensor input, Tensor scores, int[] groups, int groupCount) {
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

    /** For each row, the softmax-weighted mean of the choices; column i of the scores belongs to choice i. */
    private static Tensor mix(Tape tape, List<Tensor> choices, Tensor scores) {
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
        return Scalars.exp(Scalars.clamp(score, -MAX_SCORE, MAX_SCORE));
    }
}
