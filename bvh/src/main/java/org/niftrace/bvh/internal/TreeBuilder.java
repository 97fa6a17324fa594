package org.niftrace.bvh.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Workers;

/**
 * Builds a tree of any width from the top down: a node's largest child is split until the node is full. The tree does
 * not depend on the number of threads.
 */
final class TreeBuilder {
    /** Deeper nodes are split in half instead of by the SAH, which bounds the depth for any input. */
    private static final int MAX_SAH_DEPTH = 32;

    static final int MAX_DEPTH = MAX_SAH_DEPTH + Integer.SIZE;

    private static final int MIN_PARALLEL_NODE = 1 << 16;

    private final Primitives primitives;
    private final int width;
    private final int leafSize;

    private TreeBuilder(Primitives primitives, int width, int leafSize) {
        this.primitives = primitives;
        this.width = width;
        this.leafSize = leafSize;
    }

    /** Returns a root that has children, however few primitives there are. The leaf size is a power of two. */
    static BuildNode build(Primitives primitives, int width, int leafSize, Workers workers) {
        BuildNode root = primitives.node(0, primitives.count());
        if (primitives.fitsInLeaf(root, leafSize)) {
            root.children = root.count() == 0 ? List.of() : List.of(primitives.node(0, root.count()));
            return root;
        }
        TreeBuilder builder = new TreeBuilder(primitives, width, leafSize);
        List<SahSplitter> splitters = workers.perWorker(() -> new SahSplitter(primitives, leafSize));
        int largestTask = Math.max(MIN_PARALLEL_NODE, root.count() / (2 * workers.threads()));
        List<BuildNode> subtrees = new ArrayList<>();
        Deque<BuildNode> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            BuildNode node = pending.pop();
            if (node.count() <= largestTask) {
                subtrees.add(node);
            } else {
                builder.expand(node, splitters.get(0), workers);
                pending.addAll(node.children);
            }
        }
        subtrees.sort(Comparator.comparingInt(node -> -node.count()));
        workers.forEach(subtrees.size(), (task, worker) -> builder.finish(subtrees.get(task), splitters.get(worker)));
        return root;
    }

    private void finish(BuildNode node, SahSplitter splitter) {
        if (!primitives.fitsInLeaf(node, leafSize)) {
            expand(node, splitter, null);
            for (BuildNode child : node.children) {
                finish(child, splitter);
            }
        }
    }

    private void expand(BuildNode node, SahSplitter splitter, @Nullable Workers workers) {
        List<BuildNode> children = new ArrayList<>(width);
        children.add(node);
        for (int next = 0; next >= 0 && children.size() < width; next = largestSplittable(children)) {
            BuildNode parent = children.remove(next);
            children.addAll(node.depth < MAX_SAH_DEPTH ? splitter.split(parent, workers) : splitter.halve(parent));
        }
        for (BuildNode child : children) {
            child.depth = node.depth + 1;
        }
        node.children = children;
    }

    private int largestSplittable(List<BuildNode> nodes) {
        int largest = -1;
        double largestArea = -1;
        for (int index = 0; index < nodes.size(); index++) {
            double area = Boxes.halfArea(nodes.get(index).bounds);
            if (area > largestArea && !primitives.fitsInLeaf(nodes.get(index), leafSize)) {
                largest = index;
                largestArea = area;
            }
        }
        return largest;
    }
}
