package org.niftrace.wavefront.internal.sampling;

import org.niftrace.core.internal.ray.Hashes;

/** The plain version of each kernel: the fallback, and the reference that the vector ones are tested against. */
final class ScalarSobolKernels implements SobolKernels {
    @Override
    public void mix(int[] values, int term, int[] mixed, int count) {
        for (int place = 0; place < count; place++) {
            mixed[place] = Hashes.mix(values[place] + term);
        }
    }

    @Override
    public void toUnits(int[] values, float[] numbers, int count) {
        for (int place = 0; place < count; place++) {
            numbers[place] = Hashes.toUnit(values[place]);
        }
    }

    @Override
    public void timesPascalMatrix(int[] indices, int[] products, int count) {
        for (int place = 0; place < count; place++) {
            int value = indices[place] ^ (indices[place] >>> 16);
            value ^= (value & 0xFF00FF00) >>> 8;
            value ^= (value & 0xF0F0F0F0) >>> 4;
            value ^= (value & 0xCCCCCCCC) >>> 2;
            products[place] = value ^ ((value & 0xAAAAAAAA) >>> 1);
        }
    }

    @Override
    public void scrambleReversed(int[] values, int[] keys, int count) {
        for (int place = 0; place < count; place++) {
            int value = values[place] ^ (values[place] * 0x3D20ADEA);
            value = (value + keys[place]) * ((keys[place] >>> 16) | 1);
            value ^= value * 0x05526C56;
            values[place] = value ^ (value * 0x53A22864);
        }
    }

    @Override
    public void reverse(int[] values, int[] reversed, int count) {
        for (int place = 0; place < count; place++) {
            reversed[place] = Integer.reverse(values[place]);
        }
    }
}
