package org.niftrace.scenes.internal.paging;

import it.unimi.dsi.fastutil.ints.IntArrays;

/** Cuts lists of points in two along their widest axis. */
final class MedianSplit {
    private MedianSplit() {}

    /**
     * Reorders a range of point numbers so that none before {@code middle} lies beyond any from there on, by Hoare's
     * selection, and returns the axis.
     */
    static int split(float[] points, int[] order, int from, int middle, int to) {
        int axis = widestAxis(points, order, from, to);
        for (int low = from, high = to - 1; low < high; ) {
            float pivot = points[3 * order[middle] + axis];
            int left = low;
            int right = high;
            while (left <= right) {
                while (points[3 * order[left] + axis] < pivot) {
                    left++;
                }
                while (points[3 * order[right] + axis] > pivot) {
                    right--;
                }
                if (left <= right) {
                    IntArrays.swap(order, left++, right--);
                }
            }
            low = right < middle ? left : low;
            high = middle < left ? right : high;
        }
        return axis;
    }

    /** By variance, which a few stray points do not sway as they would a box. */
    private static int widestAxis(float[] points, int[] order, int from, int to) {
        int stride = 1 + (to - from) / 256;
        int widest = 0;
        double largest = -1;
        for (int axis = 0; axis < 3; axis++) {
            double origin = points[3 * order[from] + axis];
            double sum = 0;
            double squares = 0;
            int count = 0;
            for (int index = from; index < to; index += stride, count++) {
                double offset = points[3 * order[index] + axis] - origin;
                sum += offset;
                squares += offset * offset;
            }
            double spread = squares - sum * sum / count;
            widest = spread > largest ? axis : widest;
            largest = Math.max(largest, spread);
        }
        return widest;
    }
}
