package org.niftrace.visibility.internal.occlusion;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.niftrace.raster.internal.Canvas;

/**
 * CHC++ (Mattausch, Bittner and Wimmer 2008), for one canvas. Nodes are taken from front to back. One that was hidden
 * waits for a query, in a batch. One that was visible is opened at once, and if it is a leaf, its query is postponed to
 * the end, for the next pass. Nothing is left out without a query, so a wrong history costs only time.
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

    /** Goes on until no node that was offered, before or meanwhile, is left. */
    void run() {
        while (!byDepth.isEmpty() || !batch.isEmpty() || !pending.isEmpty()) {
            if (batch.size() >= canvas.batchSize() || (byDepth.isEmpty() && !batch.isEmpty())) {
                batch.forEach(node -> pending.add(ask(node)));
                batch.clear();
            } else if (!pending.isEmpty()
                    && (byDepth.isEmpty() || pending.getFirst().query.isAnswered())) {
                settle(pending.removeFirst());
            } else {
                visit(byDepth.remove());
            }
        }
        for (Pending late : postponed.stream().map(this::ask).toList()) {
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
        if (node.isLeaf() && !history.trust(node)) {
            postponed.add(node);
        }
        node.open();
    }

    private void settle(Pending asked) {
        if (asked.query.isVisible()) {
            if (asked.node.isLeaf()) {
                history.confirm(asked.node);
            }
            asked.node.open();
        }
    }

    private Pending ask(Node node) {
        return new Pending(node, canvas.ask(node.footprint()));
    }
}
