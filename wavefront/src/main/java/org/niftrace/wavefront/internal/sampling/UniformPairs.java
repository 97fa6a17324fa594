package org.niftrace.wavefront.internal.sampling;

/** Pairs of numbers from 0 up to, but without, 1. */
public record UniformPairs(float[] u, float[] v) {
    public static UniformPairs allocate(int capacity) {
        return new UniformPairs(new float[capacity], new float[capacity]);
    }
}
