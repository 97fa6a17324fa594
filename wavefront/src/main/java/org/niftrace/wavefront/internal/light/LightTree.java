package org.niftrace.wavefront.internal.light;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.core.scene.Bounds;

/** A binary tree over lights, which chooses one in proportion to what it may give to a surface. Immutable. */
public final class LightTree {
    /** Node 0 is unused, so that siblings' numbers differ in their lowest bit. */
    static final int ROOT = 1;

    public final LightNode[] nodes;
    public final int[] nodeOfLeaf;

    /** Takes render space to the nodes' unit, in which no square overflows. */
    public final float scale;

    private final double total;
    private int nodeCount = ROOT + 1;

    /** There must be a leaf with some intensity. */
    LightTree(List<LightBounds> leaves) {
        Bounds all = leaves.stream().map(LightBounds::box).reduce(Bounds.EMPTY, Bounds::union);
        double reach = all.center().length() + all.diagonal();
        scale = reach > 1e-30 ? Math.scalb(1f, -Math.getExponent(reach)) : 1;
        total = leaves.stream().mapToDouble(LightBounds::intensity).sum();
        nodes = new LightNode[2 * leaves.size()];
        nodeOfLeaf = new int[leaves.size()];
        build(leaves, IntStream.range(0, leaves.size()).toArray(), ROOT, 0);
        nodes[0] = nodes[ROOT];
    }

    boolean hasOneLeaf() {
        return nodeOfLeaf.length == 1;
    }

    /** Halves the leaves along the longest side of the box around their centres. */
    private LightBounds build(List<LightBounds> leaves, int[] numbers, int node, int parent) {
        LightBounds bounds = leaves.get(numbers[0]);
        int child = ~numbers[0];
        if (numbers.length == 1) {
            nodeOfLeaf[numbers[0]] = node;
        } else {
            Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
            Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
            for (int number : numbers) {
                min.min(leaves.get(number).box().center());
                max.max(leaves.get(number).box().center());
            }
            int axis = max.sub(min).maxComponent();
            IntToDoubleFunction place = number -> leaves.get(number).box().min(axis)
                    + leaves.get(number).box().max(axis);
            IntArrays.mergeSort(
                    numbers,
                    (first, second) -> Double.compare(place.applyAsDouble(first), place.applyAsDouble(second)));
            int middle = widestGap(numbers, place);
            child = nodeCount;
            nodeCount += 2;
            bounds = build(leaves, Arrays.copyOf(numbers, middle), child, node)
                    .union(build(leaves, Arrays.copyOfRange(numbers, middle, numbers.length), child + 1, node));
        }
        nodes[node] = LightNode.of(bounds, scale, total, parent, child);
        return bounds;
    }

    /** Cutting at a gap keeps each lamp's pieces together, and cutting in the middle half keeps the tree shallow. */
    private static int widestGap(int[] sorted, IntToDoubleFunction place) {
        int best = sorted.length / 2;
        IntToDoubleFunction gap = cut -> place.applyAsDouble(sorted[cut]) - place.applyAsDouble(sorted[cut - 1]);
        for (int cut = Math.max(1, sorted.length / 4); cut < sorted.length - sorted.length / 4; cut++) {
            best = gap.applyAsDouble(cut) > 1.01 * gap.applyAsDouble(best) ? cut : best;
        }
        return best;
    }
}
