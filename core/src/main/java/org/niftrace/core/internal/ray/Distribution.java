package org.niftrace.core.internal.ray;

import org.niftrace.core.internal.Scalars;

/** Chooses an index in proportion to its weight. A guide table (Chen and Asau 1974) makes that a step or two. */
public final class Distribution {
    private final float[] cumulative;
    private final int[] guide;
    private final double total;

    /** Weights that are all zero count as equal. */
    public Distribution(double[] weights) {
        double sum = 0;
        for (double weight : weights) {
            sum += weight;
        }
        total = sum;
        cumulative = new float[weights.length + 1];
        double running = 0;
        for (int index = 0; index < weights.length; index++) {
            running += weights[index];
            cumulative[index + 1] = (float) (sum > 0 ? running / sum : (index + 1.0) / weights.length);
        }
        // A power of two, so that a number finds its slot without rounding.
        guide = new int[Integer.highestOneBit(weights.length)];
        for (int slot = 1; slot < guide.length; slot++) {
            guide[slot] = searchFrom(guide[slot - 1], (float) slot / guide.length);
        }
    }

    /** A copy of the running shares, from 0 to 1. */
    public float[] cumulative() {
        return cumulative.clone();
    }

    public double total() {
        return total;
    }

    /** The index whose stretch holds a number from 0 up to, but without, 1. */
    public int choose(float uniform) {
        return searchFrom(guide[(int) (uniform * guide.length)], uniform);
    }

    public float probability(int index) {
        return cumulative[index + 1] - cumulative[index];
    }

    /** Where the number that chose an index lies within its stretch, which is uniform again. */
    public float remainder(int index, float uniform) {
        return Math.min((uniform - cumulative[index]) / probability(index), Scalars.BELOW_ONE);
    }

    private int searchFrom(int start, float uniform) {
        int index = start;
        while (cumulative[index + 1] <= uniform) {
            index++;
        }
        return index;
    }
}
