package org.niftrace.bvh.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Bounds;

/**
 * An immutable wide BVH whose leaves are integer ids. A node is seven rows of one float per child: three minima, three
 * maxima, and the bits of a reference, which is the child node's offset, or a leaf id with the sign bit set.
 */
public final class Bvh {
    /** The children per node and the triangles per leaf: one per SIMD lane. */
    static final int WIDTH = Math.max(Simd.LANES, 4);

    /** The offset of the first node, and of the first packet of triangles, so that each row is one cache line. */
    static final int START = Simd.ALIGNED_START;

    static final int LEAF = Integer.MIN_VALUE;
    static final int MAXIMA = Boxes.MAXIMA * WIDTH;
    static final int CHILDREN = Boxes.SIZE * WIDTH;
    private static final int NODE_SIZE = CHILDREN + WIDTH;

    final float[] nodes;

    Bvh(BuildNode root, ToIntFunction<BuildNode> leafNumber) {
        nodes = new float[START + Math.multiplyExact(Math.max(1, innerNodes(root)), NODE_SIZE)];
        write(root, START, leafNumber);
    }

    private Bvh(float[] nodes) {
        this.nodes = nodes;
    }

    /** The same tree around other leaves, whose boxes are given by id as three minima and three maxima. */
    Bvh refitted(float[] leafBoxes) {
        float[] moved = nodes.clone();
        // Children follow their parents.
        for (int node = moved.length - NODE_SIZE; node >= START; node -= NODE_SIZE) {
            for (int lane = 0; lane < WIDTH && isUsed(node, lane); lane++) {
                int child = Float.floatToRawIntBits(nodes[node + CHILDREN + lane]);
                for (int row = 0; row < Boxes.SIZE; row++) {
                    moved[node + row * WIDTH + lane] = child < 0
                            ? leafBoxes[(child & ~LEAF) * Boxes.SIZE + row]
                            : extreme(moved, child + row * WIDTH, row);
                }
            }
        }
        return new Bvh(moved);
    }

    /** The surface area heuristic: how many boxes a ray through the root's box is expected to enter. */
    double cost() {
        double sum = 0;
        for (int node = START; node < nodes.length; node += NODE_SIZE) {
            for (int lane = 0; lane < WIDTH && isUsed(node, lane); lane++) {
                int first = node + lane;
                sum += halfArea(axis -> nodes[first + MAXIMA + axis * WIDTH] - nodes[first + axis * WIDTH]);
            }
        }
        return sum
                / halfArea(axis -> extreme(nodes, START + MAXIMA + axis * WIDTH, Boxes.MAXIMA)
                        - extreme(nodes, START + axis * WIDTH, 0));
    }

    private boolean isUsed(int node, int lane) {
        return nodes[node + lane] != Float.POSITIVE_INFINITY;
    }

    /** The least value of a row of minima, or the greatest of a row of maxima. */
    private static float extreme(float[] nodes, int first, int row) {
        float extreme = nodes[first];
        for (int lane = 1; lane < WIDTH; lane++) {
            extreme = row < Boxes.MAXIMA
                    ? Math.min(extreme, nodes[first + lane])
                    : Math.max(extreme, nodes[first + lane]);
        }
        return extreme;
    }

    private static double halfArea(IntToDoubleFunction size) {
        return size.applyAsDouble(0) * size.applyAsDouble(1)
                + (size.applyAsDouble(0) + size.applyAsDouble(1)) * size.applyAsDouble(2);
    }

    /** A top-level BVH with one leaf per box. A leaf's id is its box's index in the list. */
    public static Bvh over(List<Bounds> boxes, Workers workers) {
        Primitives primitives = Primitives.of(boxes);
        return new Bvh(TreeBuilder.build(primitives, WIDTH, 1, workers), leaf -> primitives.numberAt(leaf.from));
    }

    public long bytes() {
        return (long) nodes.length * Float.BYTES;
    }

    private static int innerNodes(BuildNode node) {
        int count = node.children.isEmpty() ? 0 : 1;
        for (BuildNode child : node.children) {
            count += innerNodes(child);
        }
        return count;
    }

    /** Writes a subtree depth first, and returns the offset after it. */
    private int write(BuildNode node, int offset, ToIntFunction<BuildNode> leafNumber) {
        // An unused lane holds an inverted box, which no ray hits.
        Arrays.fill(nodes, offset, offset + MAXIMA, Float.POSITIVE_INFINITY);
        Arrays.fill(nodes, offset + MAXIMA, offset + CHILDREN, Float.NEGATIVE_INFINITY);
        int next = offset + NODE_SIZE;
        for (int lane = 0; lane < node.children.size(); lane++) {
            BuildNode child = node.children.get(lane);
            for (int row = 0; row < Boxes.SIZE; row++) {
                nodes[offset + row * WIDTH + lane] = Boxes.decode(child.bounds[row]);
            }
            if (child.children.isEmpty()) {
                nodes[offset + CHILDREN + lane] = Float.intBitsToFloat(LEAF | leafNumber.applyAsInt(child));
            } else {
                nodes[offset + CHILDREN + lane] = Float.intBitsToFloat(next);
                next = write(child, next, leafNumber);
            }
        }
        return next;
    }
}
