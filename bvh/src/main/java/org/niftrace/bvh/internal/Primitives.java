package org.niftrace.bvh.internal;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/** The boxes that a build sorts. Each moves with its number, so that every pass reads memory in order. */
final class Primitives {
    private static final int NUMBER = Boxes.SIZE;
    private static final int STRIDE = Boxes.SIZE + 1;
    private static final int RANGE = 1 << 13;
    private static final int COPY_WEIGHT = 64;

    final int[] boxes;

    Primitives(int count) {
        boxes = new int[Math.multiplyExact(count, STRIDE)];
    }

    /** A mesh's triangles. */
    static Primitives of(Mesh mesh, Workers workers) {
        Primitives primitives = new Primitives(mesh.triangleCount());
        primitives.bound(mesh, mesh.triangleCount(), place -> place, workers);
        return primitives;
    }

    /** Some of a mesh's triangles, which keep their numbers, and the boxes of copies, which get the complements of theirs. */
    static Primitives of(Mesh mesh, int[] triangles, List<Bounds> copies, Workers workers) {
        Primitives primitives = new Primitives(triangles.length + copies.size());
        primitives.bound(mesh, triangles.length, place -> triangles[place], workers);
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

    Primitives numberedByPlace() {
        for (int place = 0; place < count(); place++) {
            boxes[box(place) + NUMBER] = place;
        }
        return this;
    }

    /** Where the box at this place in the order starts in {@link #boxes}. */
    static int box(int place) {
        return place * STRIDE;
    }

    int count() {
        return boxes.length / STRIDE;
    }

    /** Gives a primitive its number and an empty box, and returns where the box starts. */
    int start(int number) {
        Boxes.clear(boxes, box(number));
        boxes[box(number) + NUMBER] = number;
        return box(number);
    }

    int numberAt(int place) {
        return boxes[box(place) + NUMBER];
    }

    boolean isCopy(int place) {
        return numberAt(place) < 0;
    }

    /** What a primitive costs a ray, in triangles. */
    int weightAt(int place) {
        return isCopy(place) ? COPY_WEIGHT : 1;
    }

    /** A copy needs a leaf of its own. */
    boolean fitLeaf(BuildNode node, int leafSize) {
        boolean fit = node.count() <= leafSize;
        for (int place = node.from; fit && node.count() > 1 && place < node.to; place++) {
            fit = !isCopy(place);
        }
        return fit;
    }

    void swap(int place, int otherPlace) {
        for (int field = 0; field < STRIDE; field++) {
            int kept = boxes[box(place) + field];
            boxes[box(place) + field] = boxes[box(otherPlace) + field];
            boxes[box(otherPlace) + field] = kept;
        }
    }

    /** The primitives between two places as a node without children. */
    BuildNode node(int from, int to) {
        int[] bounds = Boxes.empty();
        for (int place = from; place < to; place++) {
            Boxes.grow(bounds, 0, boxes, box(place));
        }
        return new BuildNode(from, to, bounds);
    }

    private void bound(Mesh mesh, int count, IntUnaryOperator triangleAt, Workers workers) {
        workers.forEachRange(count, RANGE, (from, to, worker) -> {
            for (int place = from; place < to; place++) {
                bound(place, mesh, triangleAt.applyAsInt(place));
            }
        });
    }

    /** Rounds the box outwards. */
    private void bound(int place, int number, Bounds bounds) {
        int box = start(place);
        boxes[box + NUMBER] = number;
        for (int axis = 0; axis < 3; axis++) {
            Boxes.growAlong(boxes, box, axis, Math.nextDown((float) bounds.min(axis)));
            Boxes.growAlong(boxes, box, axis, Math.nextUp((float) bounds.max(axis)));
        }
    }

    private void bound(int place, Mesh mesh, int triangle) {
        int box = start(place);
        boxes[box + NUMBER] = triangle;
        for (int corner = 0; corner < 3; corner++) {
            for (int axis = 0; axis < 3; axis++) {
                Boxes.growAlong(boxes, box, axis, mesh.position(mesh.vertex(triangle, corner), axis));
            }
        }
    }
}
