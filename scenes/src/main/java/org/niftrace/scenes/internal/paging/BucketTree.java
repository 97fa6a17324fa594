package org.niftrace.scenes.internal.paging;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/** A k-d tree over a sample of a mesh's triangles, whose leaves are buckets of about equal numbers of them. */
final class BucketTree {
    private final IntArrayList axes = new IntArrayList();
    private final FloatArrayList planes = new FloatArrayList();

    /** Two for each node. A bucket's number is stored as its complement. */
    private final IntArrayList children = new IntArrayList();

    private final int root;
    private int buckets;

    /** Takes x, y and z of each sampled centre. */
    BucketTree(float[] centers, int samplesPerBucket) {
        int[] order = IntStream.range(0, centers.length / 3).toArray();
        root = build(centers, order, 0, order.length, Math.max(1, samplesPerBucket));
    }

    int buckets() {
        return buckets;
    }

    int bucketOf(float[] center) {
        int node = root;
        while (node >= 0) {
            node = children.getInt(2 * node + (center[axes.getInt(node)] < planes.getFloat(node) ? 0 : 1));
        }
        return ~node;
    }

    private int build(float[] centers, int[] order, int from, int to, int samplesPerBucket) {
        if (to - from <= samplesPerBucket) {
            return ~buckets++;
        }
        int middle = (from + to) >>> 1;
        int axis = MedianSplit.split(centers, order, from, middle, to);
        int node = axes.size();
        axes.add(axis);
        planes.add(centers[3 * order[middle] + axis]);
        children.size(2 * node + 2);
        int low = build(centers, order, from, middle, samplesPerBucket);
        int high = build(centers, order, middle, to, samplesPerBucket);
        children.set(2 * node, low);
        children.set(2 * node + 1, high);
        return node;
    }
}
