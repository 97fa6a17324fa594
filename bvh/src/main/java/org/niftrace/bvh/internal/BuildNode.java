package org.niftrace.bvh.internal;

import java.util.List;

/** A range of primitives while the tree is being built. It is a leaf unless it gets children. */
final class BuildNode {
    final int from;
    final int to;
    final int[] bounds;
    List<BuildNode> children = List.of();
    int depth;

    BuildNode(int from, int to, int[] bounds) {
        this.from = from;
        this.to = to;
        this.bounds = bounds;
    }

    int count() {
        return to - from;
    }
}
