package org.niftrace.wavefront.internal.sampling;

import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.simd.Species;

/** The kernels on the Vector API. */
final class VectorSobolKernels implements SobolKernels {
    private static final VectorSpecies<Integer> INTS = Species.INTS;
    private static final int STEP = INTS.length();

    @Override
    public void mix(int[] values, int term, int[] mixed, int count) {
        for (int place = 0; place < count; place += STEP) {
            IntVector bits = IntVector.fromArray(INTS, values, place).add(term);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 16)).mul(0x7FEB352D);
            bits = bits.lanewise(XOR, bits.lanewise(LSHR, 15)).mul(0x846CA68B);
            bits.lanewise(XOR, bits.lanewise(LSHR, 16)).intoArray(mixed, place);
        }
    }

    @Override
    public void toUnits(int[] values, float[] numbers, int count) {
        for (int place = 0; place < count; place += STEP) {
            ((FloatVector) IntVector.fromArray(INTS, values, place)
                            .lanewise(LSHR, 8)
                            .convert(I2F, 0))
                    .mul(0x1p-24f)
                    .intoArray(numbers, place);
        }
    }

    @Override
    public void timesPascalMatrix(int[] indices, int[] products, int count) {
        for (int place = 0; place < count; place += STEP) {
            IntVector value = IntVector.fromArray(INTS, indices, place);
            value = value.lanewise(XOR, value.lanewise(LSHR, 16));
            value = value.lanewise(XOR, value.and(0xFF00FF00).lanewise(LSHR, 8));
            value = value.lanewise(XOR, value.and(0xF0F0F0F0).lanewise(LSHR, 4));
            value = value.lanewise(XOR, value.and(0xCCCCCCCC).lanewise(LSHR, 2));
            value.lanewise(XOR, value.and(0xAAAAAAAA).lanewise(LSHR, 1)).intoArray(products, place);
        }
    }

    @Override
    public void scrambleReversed(int[] values, int[] keys, int count) {
        for (int place = 0; place < count; place += STEP) {
            IntVector key = IntVector.fromArray(INTS, keys, place);
            IntVector value = IntVector.fromArray(INTS, values, place);
            value = value.lanewise(XOR, value.mul(0x3D20ADEA))
                    .add(key)
                    .mul(key.lanewise(LSHR, 16).or(1));
            value = value.lanewise(XOR, value.mul(0x05526C56));
            value.lanewise(XOR, value.mul(0x53A22864)).intoArray(values, place);
        }
    }

    @Override
    public void reverse(int[] values, int[] reversed, int count) {
        for (int place = 0; place < count; place += STEP) {
            IntVector value = IntVector.fromArray(INTS, values, place);
            value = value.and(0x55555555)
                    .lanewise(LSHL, 1)
                    .or(value.lanewise(LSHR, 1).and(0x55555555));
            value = value.and(0x33333333)
                    .lanewise(LSHL, 2)
                    .or(value.lanewise(LSHR, 2).and(0x33333333));
            value = value.and(0x0F0F0F0F)
                    .lanewise(LSHL, 4)
                    .or(value.lanewise(LSHR, 4).and(0x0F0F0F0F));
            value = value.and(0x00FF00FF)
                    .lanewise(LSHL, 8)
                    .or(value.lanewise(LSHR, 8).and(0x00FF00FF));
            value.lanewise(LSHL, 16).or(value.lanewise(LSHR, 16)).intoArray(reversed, place);
        }
    }
}
