package org.niftrace.wavefront.internal.sampling;

import org.niftrace.core.internal.simd.Simd;

/** The steps of {@link Sobol}, each over many values. They may run on to the end of a whole vector. */
interface SobolKernels {
    SobolKernels BEST = Simd.AVAILABLE ? new VectorSobolKernels() : new ScalarSobolKernels();

    /** Applies {@link Hashes#mix} to each value plus a term. */
    void mix(int[] values, int term, int[] mixed, int count);

    /** Applies {@link Hashes#toUnit}. */
    void toUnits(int[] values, float[] numbers, int count);

    /** The second dimension, with its bits reversed. Its matrix is Pascal's triangle modulo 2, which nests. */
    void timesPascalMatrix(int[] indices, int[] products, int count);

    /** A permutation in which each bit depends only on the lower ones; the constants are Vegdahl's. */
    void scrambleReversed(int[] values, int[] keys, int count);

    /** Applies {@link Integer#reverse}. */
    void reverse(int[] values, int[] reversed, int count);
}
