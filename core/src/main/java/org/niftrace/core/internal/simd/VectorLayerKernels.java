package org.niftrace.core.internal.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.Scalars;

/** The kernels on the Vector API. Each method is small and keeps its vectors in locals, or C2 would box them. */
final class VectorLayerKernels implements LayerKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final int LANES = FLOATS.length();

    @Override
    public void multiply(Matrix left, Matrix right, Matrix product, int rows, int depth, int columns) {
        VectorGemmKernels.multiply(left, right, product, rows, depth, columns);
    }

    @Override
    public void leakyRelu(float[] values, int from, int to) {
        // Java's float max orders NaN and -0, which takes x86 six instructions; a blend takes two.
        for (int index = from; index < to; index += LANES) {
            FloatVector value = FloatVector.fromArray(FLOATS, values, index);
            value.blend(value.mul(LEAK), value.lt(0)).intoArray(values, index);
        }
    }

    @Override
    public void leakyReluBackward(float[] outputs, float[] gradients, int count) {
        for (int index = 0; index < count; index += LANES) {
            FloatVector gradient = FloatVector.fromArray(FLOATS, gradients, index);
            VectorMask<Float> leaking =
                    FloatVector.fromArray(FLOATS, outputs, index).lt(0);
            gradient.blend(gradient.mul(LEAK), leaking).intoArray(gradients, index);
        }
    }

    @Override
    public void exp(float[] values, int from, int to) {
        for (int index = from; index < to; index += LANES) {
            FloatVector value = FloatVector.fromArray(FLOATS, values, index);
            FloatVector clamped = value.blend(-Scalars.EXP_LIMIT, value.lt(-Scalars.EXP_LIMIT))
                    .blend(Scalars.EXP_LIMIT, value.compare(VectorOperators.GT, Scalars.EXP_LIMIT));
            FloatVector rounded = clamped.mul(Scalars.LOG2_E).add(Scalars.ROUNDER);
            FloatVector rest = clamped.sub(rounded.sub(Scalars.ROUNDER).mul(Scalars.LN_2));
            FloatVector tail = rest.mul(1f / 120)
                    .add(1f / 24)
                    .mul(rest)
                    .add(1f / 6)
                    .mul(rest)
                    .add(1f / 2);
            FloatVector series = tail.mul(rest).add(1).mul(rest).add(1);
            IntVector exponent = rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, Scalars.MANTISSA_BITS);
            series.reinterpretAsInts().add(exponent).reinterpretAsFloats().intoArray(values, index);
        }
    }

    @Override
    public void add(float[] terms, int firstTerm, float[] sums, int firstSum, int count) {
        for (int index = 0; index < count; index += LANES) {
            FloatVector.fromArray(FLOATS, sums, firstSum + index)
                    .add(FloatVector.fromArray(FLOATS, terms, firstTerm + index))
                    .intoArray(sums, firstSum + index);
        }
    }

    @Override
    public void step(Adam adam, Adam.Rates rates, int from, int to) {
        for (int index = from; index < to; index += LANES) {
            FloatVector gradient = FloatVector.fromArray(FLOATS, adam.gradients(), index);
            VectorMask<Float> touched = gradient.abs().compare(VectorOperators.GT, Adam.NEGLIGIBLE_GRADIENT);
            FloatVector square = gradient.mul(gradient);
            FloatVector oldMean = FloatVector.fromArray(FLOATS, adam.means(), index);
            FloatVector oldSquare = FloatVector.fromArray(FLOATS, adam.meanSquares(), index);
            FloatVector mean = oldMean.sub(gradient).mul(Adam.MEAN_DECAY).add(gradient);
            FloatVector meanSquare =
                    oldSquare.sub(square).mul(Adam.SQUARE_DECAY).add(square);
            FloatVector change =
                    mean.mul(rates.stepSize()).div(meanSquare.sqrt().add(rates.epsilon()));
            FloatVector parameter = FloatVector.fromArray(FLOATS, adam.parameters(), index);
            parameter.blend(parameter.sub(change), touched).intoArray(adam.parameters(), index);
            oldMean.blend(mean, touched).intoArray(adam.means(), index);
            oldSquare.blend(meanSquare, touched).intoArray(adam.meanSquares(), index);
            FloatVector.zero(FLOATS).intoArray(adam.gradients(), index);
        }
    }
}
