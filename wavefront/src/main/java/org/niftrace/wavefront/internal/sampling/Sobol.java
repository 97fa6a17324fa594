package org.niftrace.wavefront.internal.sampling;

import org.niftrace.core.internal.ray.Hashes;

/**
 * Pairs of low-discrepancy numbers: the first two Sobol dimensions, shuffled and Owen-scrambled anew for each key
 * (Burley 2020, "Practical Hash-based Owen Scrambling"). A pair depends only on its key and the sample's number. One
 * thread's scratch memory.
 *
 * <p>Each step is a short loop over all pairs, which the compiler turns into vector code.
 */
public final class Sobol {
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
        System.arraycopy(samples, 0, indices, 0, count);
        reverse(indices, count);
        scrambleReversed(indices, keys, count);
        reverse(indices, count);
        // Scrambling works on reversed bits. The first dimension is the reversed index, so two reversals cancel.
        System.arraycopy(indices, 0, bits, 0, count);
        finishDimension(keys, 0, count, pairs.u());
        timesPascalMatrix(indices, bits, count);
        finishDimension(keys, 1, count, pairs.v());
    }

    private void finishDimension(int[] keys, int dimension, int count, float[] numbers) {
        deriveKeys(keys, dimension, dimensionKeys, count);
        scrambleReversed(bits, dimensionKeys, count);
        reverse(bits, count);
        toUnits(bits, numbers, count);
    }

    /** Applies {@link Hashes#combine} to each key. */
    public static void deriveKeys(int[] keys, int value, int[] derived, int count) {
        for (int place = 0; place < count; place++) {
            derived[place] = Hashes.combine(keys[place], value);
        }
    }

    private static void toUnits(int[] values, float[] numbers, int count) {
        for (int place = 0; place < count; place++) {
            numbers[place] = Hashes.toUnit(values[place]);
        }
    }

    /** The second dimension, with its bits reversed. Its matrix is Pascal's triangle modulo 2, which nests. */
    private static void timesPascalMatrix(int[] indices, int[] products, int count) {
        for (int place = 0; place < count; place++) {
            int value = indices[place] ^ (indices[place] >>> 16);
            value ^= (value & 0xFF00FF00) >>> 8;
            value ^= (value & 0xF0F0F0F0) >>> 4;
            value ^= (value & 0xCCCCCCCC) >>> 2;
            products[place] = value ^ ((value & 0xAAAAAAAA) >>> 1);
        }
    }

    /** A permutation in which each bit depends only on the lower ones; the constants are Vegdahl's. */
    private static void scrambleReversed(int[] values, int[] keys, int count) {
        for (int place = 0; place < count; place++) {
            int value = values[place] ^ (values[place] * 0x3D20ADEA);
            value = (value + keys[place]) * ((keys[place] >>> 16) | 1);
            value ^= value * 0x05526C56;
            values[place] = value ^ (value * 0x53A22864);
        }
    }

    /** Java 17 has no vector form of {@link Integer#reverse}. */
    private static void reverse(int[] values, int count) {
        for (int place = 0; place < count; place++) {
            int value = values[place];
            value = ((value & 0x55555555) << 1) | ((value >>> 1) & 0x55555555);
            value = ((value & 0x33333333) << 2) | ((value >>> 2) & 0x33333333);
            value = ((value & 0x0F0F0F0F) << 4) | ((value >>> 4) & 0x0F0F0F0F);
            value = ((value & 0x00FF00FF) << 8) | ((value >>> 8) & 0x00FF00FF);
            values[place] = (value << 16) | (value >>> 16);
        }
    }
}
