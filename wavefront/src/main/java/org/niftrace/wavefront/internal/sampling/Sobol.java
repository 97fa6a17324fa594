package org.niftrace.wavefront.internal.sampling;

import org.niftrace.core.internal.ray.Hashes;

/**
 * Pairs of low-discrepancy numbers: the first two Sobol dimensions, shuffled and Owen-scrambled anew for each key
 * (Burley 2020, "Practical Hash-based Owen Scrambling"). A pair depends only on its key and the sample's number. One
 * thread's scratch memory.
 *
 * <p>The length of every array must be a multiple of {@link Simd#MAX_LANES}.
 */
public final class Sobol {
    private static final SobolKernels KERNELS = SobolKernels.BEST;

    private final int[] indices;
    private final int[] bits;
    private final int[] dimensionKeys;

    public Sobol(int capacity) {
        indices = new int[capacity];
        bits = new int[capacity];
        dimensionKeys = new int[capacity];
    }

    /** Draws a pair for each of the first {@code count} keys and sample numbers. */
    public void draw(int[] keys, int[] samples, int count, UniformPairs pairs) {
        KERNELS.reverse(samples, indices, count);
        KERNELS.scrambleReversed(indices, keys, count);
        KERNELS.reverse(indices, indices, count);

        // Scrambling works on reversed bits. The first dimension is the reversed index, so two reversals cancel.
        KERNELS.timesPascalMatrix(indices, bits, count);
        finishDimension(indices, keys, 0, count, pairs.u());
        finishDimension(bits, keys, 1, count, pairs.v());
    }

    /** Draws one number that is not stratified for each key and sample number. */
    public void drawIndependent(int[] keys, int[] samples, int count, float[] numbers) {
        for (int place = 0; place < count; place++) {
            bits[place] = keys[place] + samples[place] * Hashes.GOLDEN_RATIO;
        }
        deriveKeys(bits, 0, bits, count);
        KERNELS.toUnits(bits, numbers, count);
    }

    /** Applies {@link Hashes#combine} to each key. */
    public void deriveKeys(int[] keys, int value, int[] derived, int count) {
        KERNELS.mix(keys, (value + 1) * Hashes.GOLDEN_RATIO, derived, count);
    }

    private void finishDimension(int[] reversed, int[] keys, int dimension, int count, float[] numbers) {
        deriveKeys(keys, dimension, dimensionKeys, count);
        KERNELS.scrambleReversed(reversed, dimensionKeys, count);
        KERNELS.reverse(reversed, reversed, count);
        KERNELS.toUnits(reversed, numbers, count);
    }
}
