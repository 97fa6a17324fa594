package org.niftrace.visibility.internal.occlusion;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.niftrace.raster.internal.Canvas;

/**
 * CHC++ (Mattausch, Bittner and Wimmer 2008), for one canvas. Nodes are visited from front to back. A node that was
 * hidden in the last pass waits for an occlusion query, in a batch. One that was visible is opened at once; if it is a
 * leaf, it is queried at the end, for the next pass. Nothing is culled without a query, so a wrong history costs only
 * time.
 */
final class CoherentTraversal {
    private record Pending(Node node, Canvas.Query query) {}

    private final Canvas canvas;
    private final History history;
    private final PriorityQueue<Node> byDepth =
            new PriorityQueue<>(Comparator.comparingDouble(node -> node.footprint().nearest));
    private final List<Node> batch = new ArrayList<>();
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final List<Node> postponed = new ArrayList<>();

    CoherentTraversal(Canvas canvas, History history) {
        this.canvas = canvas;
        this.history = history;
    }

    void offer(Node node) {
        byDepth.add(node);
    }

    /** Traverses all offered nodes, including those that opening them offers. */
    void run() {
        while (!byDepth.isEmpty() || !batch.isEmpty() || !pending.isEmpty()) {
            if (batch.size() >= canvas.batchSize() || (byDepth.isEmpty() && !batch.isEmpty())) {
                batch.forEach(node -> pending.add(query(node)));
                batch.clear();
            } else if (!pending.isEmpty()
                    && (byDepth.isEmpty() || pending.getFirst().query.isAvailable())) {
                resolve(pending.removeFirst());
            } else {
                visit(byDepth.remove());
            }
        }
        for (Pending late : postponed.stream().map(this::query).toList()) {
            if (late.query.isVisible()) {
                history.confirm(late.node);
            }
        }
        history.endPass();
    }

    private void visit(Node node) {
        if (!history.wasVisible(node)) {
            batch.add(node);
            return;
        }
        if (node.isLeaf() && !history.assumeVisible(node)) {
            postponed.add(node);
        }
        node.open();
    }

    private void resolve(Pending queried) {
        if (queried.query.isVisible()) {
            if (queried.node.isLeaf()) {
                history.confirm(queried.node);
            }
            queried.node.open();
        }
    }

    private Pending query(Node node) {
        return new Pending(node, canvas.query(node.footprint()));
    }
}
