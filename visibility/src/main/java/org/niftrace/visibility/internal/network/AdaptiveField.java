package org.niftrace.visibility.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
            Tensor pooled = Softmaxes.pool(
                    tape, content, tape.linear(normalized, relevances.get(grouping)), groups, distinct.length);
            pooledByGrouping.add(tape.rows(pooled, groups));
        }
        return tape.sum(
                input, tape.linear(Softmaxes.mix(tape, pooledByGrouping, tape.linear(normalized, choice)), fusion));
    }
}
