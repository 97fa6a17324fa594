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
        int column = 0;
        for (; column + 2 * LANES <= columns; column += 2 * LANES) {
            for (int row = 0; row < rows; row += ROW_TILE) {
                multiplyWideTile(left, right, product, row, depth, column);
            }
        }
        for (int row = 0; column < columns && row < rows; row += ROW_TILE) {
            multiplyNarrowTile(left, right, product, row, depth, column);
        }
    }

    /** Four rows by two vectors: eight sums hide the latency of two FMA units, and fit AVX2's 16 registers. */
    private static void multiplyWideTile(Matrix left, Matrix right, Matrix product, int row, int depth, int column) {
        float[] weights = left.values();
        int weightStep = left.rowStep();
        FloatVector low0 = FloatVector.zero(FLOATS);
        FloatVector low1 = low0;
        FloatVector low2 = low0;
        FloatVector low3 = low0;
        FloatVector high0 = low0;
        FloatVector high1 = low0;
        FloatVector high2 = low0;
        FloatVector high3 = low0;
        int weightIndex = left.index(row, 0);
        int source = right.index(0, column);
        for (int term = 0; term < depth; term++, weightIndex += left.columnStep(), source += right.rowStep()) {
            FloatVector low = FloatVector.fromArray(FLOATS, right.values(), source);
            FloatVector high = FloatVector.fromArray(FLOATS, right.values(), source + LANES);
            FloatVector weight = FloatVector.broadcast(FLOATS, weights[weightIndex]);
            low0 = low.fma(weight, low0);
            high0 = high.fma(weight, high0);
            weight = FloatVector.broadcast(FLOATS, weights[weightIndex + weightStep]);
            low1 = low.fma(weight, low1);
            high1 = high.fma(weight, high1);
            weight = FloatVector.broadcast(FLOATS, weights[weightIndex + 2 * weightStep]);
            low2 = low.fma(weight, low2);
            high2 = high.fma(weight, high2);
            weight = FloatVector.broadcast(FLOATS, weights[weightIndex + 3 * weightStep]);
            low3 = low.fma(weight, low3);
            high3 = high.fma(weight, high3);
        }
        float[] results = product.values();
        int target = product.index(row, column);
        int step = product.rowStep();
        low0.intoArray(results, target);
        high0.intoArray(results, target + LANES);
        low1.intoArray(results, target + step);
        high1.intoArray(results, target + step + LANES);
        low2.intoArray(results, target + 2 * step);
        high2.intoArray(results, target + 2 * step + LANES);
        low3.intoArray(results, target + 3 * step);
        high3.intoArray(results, target + 3 * step + LANES);
    }

    private static void multiplyNarrowTile(Matrix left, Matrix right, Matrix product, int row, int depth, int column) {
        float[] weights = left.values();
        int weightStep = left.rowStep();
        FloatVector sum0 = FloatVector.zero(FLOATS);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        int weightIndex = left.index(row, 0);
        int source = right.index(0, column);
        for (int term = 0; term < depth; term++, weightIndex += left.columnStep(), source += right.rowStep()) {
            FloatVector factors = FloatVector.fromArray(FLOATS, right.values(), source);
            sum0 = factors.fma(FloatVector.broadcast(FLOATS, weights[weightIndex]), sum0);
            sum1 = factors.fma(FloatVector.broadcast(FLOATS, weights[weightIndex + weightStep]), sum1);
            sum2 = factors.fma(FloatVector.broadcast(FLOATS, weights[weightIndex + 2 * weightStep]), sum2);
            sum3 = factors.fma(FloatVector.broadcast(FLOATS, weights[weightIndex + 3 * weightStep]), sum3);
        }
        int target = product.index(row, column);
        sum0.intoArray(product.values(), target);
        sum1.intoArray(product.values(), target + product.rowStep());
        sum2.intoArray(product.values(), target + 2 * product.rowStep());
        sum3.intoArray(product.values(), target + 3 * product.rowStep());
    }

    @Override
    public void leakyRelu(float[] values, int count) {
        // Java's float max orders NaN and -0, which takes x86 six instructions; a blend takes two.
        for (int index = 0; index < count; index += LANES) {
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
            FloatVector clamped = FloatVector.fromArray(FLOATS, values, index)
                    .max(-Scalars.EXP_LIMIT)
                    .min(Scalars.EXP_LIMIT);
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
