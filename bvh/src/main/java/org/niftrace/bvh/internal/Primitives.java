package org.niftrace.bvh.internal;

/** The boxes that a build sorts. Each moves with its number, so that every pass reads memory in order. */
final class Primitives {
    private static final int NUMBER = Boxes.SIZE;
    private static final int STRIDE = Boxes.SIZE + 1;

    final int[] boxes;

    Primitives(int count) {
        boxes = new int[Math.multiplyExact(count, STRIDE)];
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
}
