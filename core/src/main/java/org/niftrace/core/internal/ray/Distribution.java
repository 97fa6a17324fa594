package org.niftrace.core.internal.ray;

import org.niftrace.core.internal.Scalars;

/** A discrete distribution, sampled by inverting its CDF. A guide table (Chen and Asau 1974) speeds the search. */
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
        // The size is a power of two, so that scaling a random number to a slot is exact.
        guide = new int[Integer.highestOneBit(weights.length)];
        for (int slot = 1; slot < guide.length; slot++) {
            guide[slot] = searchFrom(guide[slot - 1], (float) slot / guide.length);
        }
    }

    /** A copy of the CDF, which runs from 0 to 1 and has one more entry than there are weights. */
    public float[] cumulative() {
        return cumulative.clone();
    }

    public double total() {
        return total;
    }

    /** Samples an index from a uniform random number in [0, 1). */
    public int choose(float uniform) {
        return chooseFrom(guess(uniform), uniform);
    }

    /** The first half of {@link #choose}. A caller with many numbers takes each half in its own loop, so that their cache misses overlap. */
    public int guess(float uniform) {
        return guide[(int) (uniform * guide.length)];
    }

    /** The second half. */
    public int chooseFrom(int guess, float uniform) {
        int index = guess;
        // The first steps take no branch, which would be mispredicted. Floats that are not negative order as their bits
        // do.
        int bits = Float.floatToRawIntBits(uniform);
        index += (Float.floatToRawIntBits(cumulative[index + 1]) - bits - 1) >>> 31;
        index += (Float.floatToRawIntBits(cumulative[index + 1]) - bits - 1) >>> 31;
        return searchFrom(index, uniform);
    }

    public float probability(int index) {
        return cumulative[index + 1] - cumulative[index];
    }

    /** Remaps the random number that chose an index to [0, 1), so that it can be used again. */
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
