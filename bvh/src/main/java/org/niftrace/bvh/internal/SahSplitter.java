package org.niftrace.bvh.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Workers;

/**
 * Splits a range of primitives in two by the surface area heuristic over bins (Wald 2007, "On fast Construction of
 * SAH-based Bounding Volume Hierarchies"). One thread's scratch memory.
 */
final class SahSplitter {
    private static final int MAX_BINS = 32;
    private static final int COUNT = Boxes.SIZE;
    private static final int BIN_SIZE = Boxes.SIZE + 1;
    private static final int PARALLEL_RANGE = 1 << 15;

    private final Primitives primitives;
    private final int leafSize;
    private final int[] bins = new int[3 * MAX_BINS * BIN_SIZE];
    private final double[] costAbove = new double[MAX_BINS];
    private final int[] sweep = new int[Boxes.SIZE];
    private final float[] binOrigin = new float[3];
    private final float[] binsPerUnit = new float[3];
    private int binCount;
    private int bestAxis;
    private int bestBin;

    SahSplitter(Primitives primitives, int leafSize) {
        this.primitives = primitives;
        this.leafSize = leafSize;
    }

    /** Partitions the node's primitives and returns the two children. Binning is parallel if workers are given. */
    List<BuildNode> split(BuildNode node, @Nullable Workers workers) {
        binCount = Math.min(MAX_BINS, 4 + node.count() / 4);
        // Bin over the node's box, or over the centroids' if a large primitive crowds all others into one bin.
        boolean found = findPlane(node, node.bounds, workers) || findPlane(node, centerBounds(node), workers);
        return found ? partition(node) : halve(node);
    }

    List<BuildNode> halve(BuildNode node) {
        int middle = (node.from + node.to) >>> 1;
        return List.of(primitives.node(node.from, middle), primitives.node(middle, node.to));
    }

    private boolean findPlane(BuildNode node, int[] binnedBox, @Nullable Workers workers) {
        for (int axis = 0; axis < 3; axis++) {
            float size = Boxes.size(binnedBox, 0, axis);
            binOrigin[axis] = Boxes.decode(binnedBox[axis]);
            binsPerUnit[axis] = size > 0 ? binCount / size : 0;
        }
        clear(bins);
        if (workers == null) {
            fill(bins, node.from, node.to);
        } else {
            fillInParallel(node, workers);
        }
        double bestCost = Double.POSITIVE_INFINITY;
        for (int axis = 0; axis < 3; axis++) {
            bestCost = sweep(axis, bestCost);
        }
        return bestCost < Double.POSITIVE_INFINITY;
    }

    private void clear(int[] target) {
        for (int bin = 0; bin < bin(3, 0); bin += BIN_SIZE) {
            Boxes.clear(target, bin);
            target[bin + COUNT] = 0;
        }
    }

    private void fill(int[] target, int from, int to) {
        for (int index = from; index < to; index++) {
            int weight = primitives.costAt(index);
            for (int axis = 0; axis < 3; axis++) {
                int bin = bin(axis, binOf(index, axis));
                Boxes.grow(target, bin, primitives.boxes, Primitives.box(index));
                target[bin + COUNT] += weight;
            }
        }
    }

    private void fillInParallel(BuildNode node, Workers workers) {
        List<int[]> partial = workers.perWorker(bins::clone);
        workers.forEachRange(
                node.count(),
                PARALLEL_RANGE,
                (from, to, worker) -> fill(partial.get(worker), node.from + from, node.from + to));
        for (int[] part : partial) {
            for (int bin = 0; bin < bin(3, 0); bin += BIN_SIZE) {
                Boxes.grow(bins, bin, part, bin);
                bins[bin + COUNT] += part[bin + COUNT];
            }
        }
    }

    /** Evaluates each split plane on one axis, records any that beats the best cost, and returns the new best cost. */
    private double sweep(int axis, double costToBeat) {
        Boxes.clear(sweep, 0);
        int above = 0;
        for (int bin = binCount - 1; bin > 0; bin--) {
            Boxes.grow(sweep, 0, bins, bin(axis, bin));
            above += bins[bin(axis, bin) + COUNT];
            costAbove[bin] = cost(above);
        }
        Boxes.clear(sweep, 0);
        double bestCost = costToBeat;
        int total = above + bins[bin(axis, 0) + COUNT];
        int below = 0;
        for (int bin = 1; bin < binCount; bin++) {
            Boxes.grow(sweep, 0, bins, bin(axis, bin - 1));
            below += bins[bin(axis, bin - 1) + COUNT];
            double cost = cost(below) + costAbove[bin];
            if (below > 0 && below < total && cost < bestCost) {
                bestCost = cost;
                bestAxis = axis;
                bestBin = bin;
            }
        }
        return bestCost;
    }

    /** The SAH cost. A leaf is one SIMD test however full it is, so the count is rounded up to whole leaves. */
    private double cost(int count) {
        return Boxes.halfArea(sweep) * ((count + leafSize - 1) >>> Integer.numberOfTrailingZeros(leafSize));
    }

    private List<BuildNode> partition(BuildNode node) {
        int low = node.from;
        int high = node.to - 1;
        while (true) {
            while (binOf(low, bestAxis) < bestBin) {
                low++;
            }
            while (binOf(high, bestAxis) >= bestBin) {
                high--;
            }
            if (low > high) {
                return List.of(
                        new BuildNode(node.from, low, boundsOfBins(0, bestBin)),
                        new BuildNode(low, node.to, boundsOfBins(bestBin, binCount)));
            }
            primitives.swap(low, high);
        }
    }

    private int[] boundsOfBins(int from, int to) {
        int[] bounds = Boxes.empty();
        for (int bin = from; bin < to; bin++) {
            Boxes.grow(bounds, 0, bins, bin(bestAxis, bin));
        }
        return bounds;
    }

    private int[] centerBounds(BuildNode node) {
        int[] bounds = Boxes.empty();
        for (int index = node.from; index < node.to; index++) {
            for (int axis = 0; axis < 3; axis++) {
                Boxes.growAlong(bounds, 0, axis, Boxes.center(primitives.boxes, Primitives.box(index), axis));
            }
        }
        return bounds;
    }

    private int binOf(int index, int axis) {
        float center = Boxes.center(primitives.boxes, Primitives.box(index), axis);
        return Math.min((int) ((center - binOrigin[axis]) * binsPerUnit[axis]), binCount - 1);
    }

    private int bin(int axis, int bin) {
        return (axis * binCount + bin) * BIN_SIZE;
    }
}
