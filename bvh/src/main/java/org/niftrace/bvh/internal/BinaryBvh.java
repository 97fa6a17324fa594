package org.niftrace.bvh.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/**
 * A binary tree for a GPU, where a thread tests one box at a time. Immutable.
 *
 * @param nodes for each node, the float bits of its two children's boxes, then the two child references. A reference is
 *     a node index or, with the sign bit set, a leaf: its offset in {@code numbers}, then its size minus one
 * @param numbers the primitive indices, leaf by leaf
 */
public record BinaryBvh(int[] nodes, int[] numbers) {
    public static final int NODE_SIZE = 2 * Boxes.SIZE + 2;
    private static final int COUNT_BITS = 2;

    public static BinaryBvh over(Mesh mesh, Workers workers) {
        return of(Primitives.of(mesh, workers), 1 << COUNT_BITS, workers);
    }

    /** A BVH over a subset of the triangles. Leaves hold their indices in the whole mesh. */
    public static BinaryBvh over(Mesh mesh, int[] triangles, Workers workers) {
        return of(Primitives.of(mesh, triangles, List.of(), workers), 1 << COUNT_BITS, workers);
    }

    /** A top-level BVH with one box per leaf. Leaves hold indices into the list. */
    public static BinaryBvh over(List<Bounds> boxes, Workers workers) {
        return of(Primitives.of(boxes), 1, workers);
    }

    /** A top-level BVH with up to four boxes per leaf, which takes a third of the memory. */
    public static BinaryBvh compactOver(List<Bounds> boxes, Workers workers) {
        return of(Primitives.of(boxes), 1 << COUNT_BITS, workers);
    }

    /** The box of a node's first or second child; empty if a root lacks that child. */
    public Bounds box(int node, int side) {
        double[] values = new double[Boxes.SIZE];
        Arrays.setAll(values, index -> Float.intBitsToFloat(nodes[node * NODE_SIZE + side * Boxes.SIZE + index]));
        return new Bounds(values[0], values[1], values[2], values[3], values[4], values[5]);
    }

    public int child(int node, int side) {
        return nodes[node * NODE_SIZE + 2 * Boxes.SIZE + side];
    }

    /** The primitives of the leaf that a negative reference stands for. */
    public IntStream leaf(int reference) {
        int first = (reference & ~Bvh.LEAF) >> COUNT_BITS;
        return Arrays.stream(numbers, first, first + 1 + (reference & ((1 << COUNT_BITS) - 1)));
    }

    public long bytes() {
        return ((long) nodes.length + numbers.length) * Integer.BYTES;
    }

    private static BinaryBvh of(Primitives primitives, int leafSize, Workers workers) {
        IntArrayList nodes = new IntArrayList();
        append(TreeBuilder.build(primitives, 2, leafSize, workers), nodes);
        int[] numbers = new int[primitives.count()];
        Arrays.setAll(numbers, primitives::numberAt);
        return new BinaryBvh(nodes.toIntArray(), numbers);
    }

    /** Appends a subtree depth first, and returns its root's number. */
    private static int append(BuildNode node, IntArrayList nodes) {
        int start = nodes.size();
        for (int side = 0; side < 2 * Boxes.SIZE; side++) {
            int child = side / Boxes.SIZE;
            // A root may lack children. They get inverted boxes, which no ray hits.
            float inverted = side % Boxes.SIZE < Boxes.MAXIMA ? Float.POSITIVE_INFINITY : Float.NEGATIVE_INFINITY;
            nodes.add(Float.floatToRawIntBits(
                    child < node.children.size()
                            ? Boxes.decode(node.children.get(child).bounds[side % Boxes.SIZE])
                            : inverted));
        }
        nodes.size(start + NODE_SIZE);
        for (int index = 0; index < node.children.size(); index++) {
            BuildNode child = node.children.get(index);
            int reference = child.children.isEmpty()
                    ? Bvh.LEAF | (child.from << COUNT_BITS) | (child.count() - 1)
                    : append(child, nodes);
            nodes.set(start + 2 * Boxes.SIZE + index, reference);
        }
        return start / NODE_SIZE;
    }
}
