package org.niftrace.wavefront.internal.sampling;

import org.joml.Vector2f;
import org.niftrace.core.internal.ray.Hashes;

/**
 * Pairs of low-discrepancy numbers: the first two Sobol dimensions, shuffled and Owen-scrambled anew for each key
 * (Burley 2020, "Practical Hash-based Owen Scrambling"). A pair depends only on its key and the sample's number.
 */
public final class Sobol {
    private Sobol() {}

    /** Sets both coordinates to numbers from 0 up to, but without, 1. */
    public static Vector2f pair(int key, int sample, Vector2f destination) {
        // Scrambling works on reversed bits. The first dimension is the reversed index, so two reversals cancel.
        int index = Integer.reverse(scrambleReversed(Integer.reverse(sample), key));
        int first = scrambleReversed(index, Hashes.combine(key, 0));
        int second = scrambleReversed(timesPascalMatrix(index), Hashes.combine(key, 1));
        return destination.set(Hashes.toUnit(Integer.reverse(first)), Hashes.toUnit(Integer.reverse(second)));
    }

    /** The second dimension, with its bits reversed. Its matrix is Pascal's triangle modulo 2, which nests. */
    private static int timesPascalMatrix(int index) {
        int bits = index ^ (index >>> 16);
        bits ^= (bits & 0xFF00FF00) >>> 8;
        bits ^= (bits & 0xF0F0F0F0) >>> 4;
        bits ^= (bits & 0xCCCCCCCC) >>> 2;
        return bits ^ ((bits & 0xAAAAAAAA) >>> 1);
    }

    /** A permutation in which each bit depends only on the lower ones; the constants are Vegdahl's. */
    private static int scrambleReversed(int value, int key) {
        int bits = value ^ (value * 0x3D20ADEA);
        bits = (bits + key) * ((key >>> 16) | 1);
        bits ^= bits * 0x05526C56;
        return bits ^ (bits * 0x53A22864);
    }
}
