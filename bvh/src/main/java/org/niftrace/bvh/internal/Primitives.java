package org.niftrace.bvh.internal;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** The boxes that a BVH build sorts. Each is stored with its primitive's id, so every pass reads memory in order. */
final class Primitives {
    private static final int NUMBER = Boxes.SIZE;
    private static final int STRIDE = Boxes.SIZE + 1;
    private static final int RANGE = 1 << 13;
    private static final int COPY_COST = 64;

    final int[] boxes;

    Primitives(int count) {
        boxes = new int[Math.multiplyExact(count, STRIDE)];
    }

    static Primitives of(Mesh mesh, Workers workers) {
        Primitives primitives = new Primitives(mesh.triangleCount());
        primitives.bound(mesh, mesh.triangleCount(), index -> index, workers);
        return primitives;
    }

    /** A subset of the triangles, with their mesh indices as ids, then the boxes of copies, with ids {@code ~index}. */
    static Primitives of(Mesh mesh, int[] triangles, List<Bounds> copies, Workers workers) {
        Primitives primitives = new Primitives(triangles.length + copies.size());
        primitives.bound(mesh, triangles.length, index -> triangles[index], workers);
        for (int copy = 0; copy < copies.size(); copy++) {
            primitives.bound(triangles.length + copy, ~copy, copies.get(copy));
        }
        return primitives;
    }

    static Primitives of(List<Bounds> boxes) {
        Primitives primitives = new Primitives(boxes.size());
        for (int number = 0; number < boxes.size(); number++) {
            primitives.bound(number, number, boxes.get(number));
        }
        return primitives;
    }

    Primitives numberedByIndex() {
        for (int index = 0; index < count(); index++) {
            boxes[box(index) + NUMBER] = index;
        }
        return this;
    }

    /** The offset in {@link #boxes} of the box at this index in the current order. */
    static int box(int index) {
        return index * STRIDE;
    }

    int count() {
        return boxes.length / STRIDE;
    }

    /** Stores a primitive's id and an empty box, and returns the box's offset. */
    private int start(int index, int number) {
        Boxes.clear(boxes, box(index));
        boxes[box(index) + NUMBER] = number;
        return box(index);
    }

    int numberAt(int index) {
        return boxes[box(index) + NUMBER];
    }

    boolean isCopy(int index) {
        return numberAt(index) < 0;
    }

    /** The intersection cost for the SAH, where a triangle costs 1. */
    int costAt(int index) {
        return isCopy(index) ? COPY_COST : 1;
    }

    /** Whether the node's primitives fit into one leaf. A copy needs a leaf of its own. */
    boolean fitsInLeaf(BuildNode node, int leafSize) {
        boolean fit = node.count() <= leafSize;
        for (int index = node.from; fit && node.count() > 1 && index < node.to; index++) {
            fit = !isCopy(index);
        }
        return fit;
    }

    void swap(int index, int otherIndex) {
        for (int field = 0; field < STRIDE; field++) {
            int kept = boxes[box(index) + field];
            boxes[box(index) + field] = boxes[box(otherIndex) + field];
            boxes[box(otherIndex) + field] = kept;
        }
    }

    /** A childless node over a range of primitives. */
    BuildNode node(int from, int to) {
        int[] bounds = Boxes.empty();
        for (int index = from; index < to; index++) {
            Boxes.grow(bounds, 0, boxes, box(index));
        }
        return new BuildNode(from, to, bounds);
    }

    private void bound(Mesh mesh, int count, IntUnaryOperator triangleAt, Workers workers) {
        workers.forEachRange(count, RANGE, (from, to, worker) -> {
            for (int index = from; index < to; index++) {
                bound(index, mesh, triangleAt.applyAsInt(index));
            }
        });
    }

    /** Rounds the box outwards. */
    private void bound(int index, int number, Bounds bounds) {
        int box = start(index, number);
        for (int axis = 0; axis < 3; axis++) {
            Boxes.growAlong(boxes, box, axis, Math.nextDown((float) bounds.min(axis)));
            Boxes.growAlong(boxes, box, axis, Math.nextUp((float) bounds.max(axis)));
        }
    }

    private void bound(int index, Mesh mesh, int triangle) {
        int box = start(index, triangle);
        for (int corner = 0; corner < 3; corner++) {
            for (int axis = 0; axis < 3; axis++) {
                Boxes.growAlong(boxes, box, axis, mesh.position(mesh.vertex(triangle, corner), axis));
            }
        }
    }
}
