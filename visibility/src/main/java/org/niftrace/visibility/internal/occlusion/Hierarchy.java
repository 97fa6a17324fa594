package org.niftrace.visibility.internal.occlusion;

import java.util.function.Consumer;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.raster.internal.Canvas;
import org.niftrace.raster.internal.DrawnInstance;
import org.niftrace.raster.internal.DrawnScene;
import org.niftrace.raster.internal.Footprint;

/** Creates one canvas's nodes lazily: opening a node queues its children, instances first, then clusters. */
record Hierarchy(DrawnScene scene, Selection selection, Canvas canvas, boolean skipsHidden, Consumer<Node> queue) {
    /** Where a tree of instances is placed: in the world itself, or in a tile. */
    record Site(long key, int idOffset, Matrix4dc projection) {}

    void offer(Site site, InstanceTrees.Branch branch, @Nullable Node parent) {
        Footprint footprint = new Footprint();
        if (!branch.box().isEmpty() && footprint.set(site.projection, branch.box(), canvas.samples())) {
            queue.accept(new Node(
                    parent, Node.keyOf(site.key, branch.label()), footprint, false, node -> open(site, branch, node)));
        }
    }

    private void open(Site site, InstanceTrees.Branch branch, Node node) {
        if (branch.label() < 0) {
            branch.children().get().forEach(child -> offer(site, child, node));
            return;
        }
        int id = branch.label() + site.idOffset;
        long[] masks = selection.masksOf(id);
        if (masks == null || masks.length > 0) {
            DrawnInstance instance = scene.instance(id, masks, node.footprint().isWellInside(canvas.samples()));
            offer(instance, 0, 0, instance.mesh().clusters.count(), node);
        }
    }

    private void offer(DrawnInstance instance, int part, int from, int to, Node parent) {
        Footprint footprint = new Footprint();
        if (instance.selectsAny(from, to) && footprint.set(instance, part, canvas.samples())) {
            boolean isLeaf = to - from <= canvas.partClusters();
            queue.accept(new Node(parent, Node.keyOf(parent.key(), part), footprint, isLeaf, node -> {
                if (isLeaf) {
                    canvas.draw(instance, part, from, to, skipsHidden);
                } else {
                    int middle = (from + to) >>> 1;
                    offer(instance, part + 1, from, middle, node);
                    offer(instance, part + 2 * (middle - from), middle, to, node);
                }
            }));
        }
    }
}
