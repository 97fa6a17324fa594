package org.niftrace.bvh.internal;

/**
 * Boxes in an int array, each coordinate stored so that ints order as their floats do. The build is mostly minima and
 * maxima, which are one instruction on ints and about six on Java's floats.
 */
final class Boxes {
    /** The ints of a box: three minima, then three maxima. */
    static final int SIZE = 6;

    static final int MAXIMA = 3;

    private Boxes() {}

    static int encode(float coordinate) {
        return flipNegative(Float.floatToRawIntBits(coordinate));
    }

    static float decode(int ordered) {
        return Float.intBitsToFloat(flipNegative(ordered));
    }

    static int[] empty() {
        int[] box = new int[SIZE];
        clear(box, 0);
        return box;
    }

    static void clear(int[] boxes, int box) {
        for (int axis = 0; axis < 3; axis++) {
            boxes[box + axis] = Integer.MAX_VALUE;
            boxes[box + MAXIMA + axis] = Integer.MIN_VALUE;
        }
    }

    static void grow(int[] boxes, int box, int[] others, int other) {
        boxes[box] = Math.min(boxes[box], others[other]);
        boxes[box + 1] = Math.min(boxes[box + 1], others[other + 1]);
        boxes[box + 2] = Math.min(boxes[box + 2], others[other + 2]);
        boxes[box + MAXIMA] = Math.max(boxes[box + MAXIMA], others[other + MAXIMA]);
        boxes[box + MAXIMA + 1] = Math.max(boxes[box + MAXIMA + 1], others[other + MAXIMA + 1]);
        boxes[box + MAXIMA + 2] = Math.max(boxes[box + MAXIMA + 2], others[other + MAXIMA + 2]);
    }

    static void growAlong(int[] boxes, int box, int axis, float coordinate) {
        int ordered = encode(coordinate);
        boxes[box + axis] = Math.min(boxes[box + axis], ordered);
        boxes[box + MAXIMA + axis] = Math.max(boxes[box + MAXIMA + axis], ordered);
    }

    static float size(int[] boxes, int box, int axis) {
        return decode(boxes[box + MAXIMA + axis]) - decode(boxes[box + axis]);
    }

    static float center(int[] boxes, int box, int axis) {
        return 0.5f * (decode(boxes[box + axis]) + decode(boxes[box + MAXIMA + axis]));
    }

    static double halfArea(int[] box) {
        double width = size(box, 0, 0);
        double height = size(box, 0, 1);
        return width * height + (width + height) * size(box, 0, 2);
    }

    private static int flipNegative(int bits) {
        return bits ^ ((bits >> 31) >>> 1);
    }
}
