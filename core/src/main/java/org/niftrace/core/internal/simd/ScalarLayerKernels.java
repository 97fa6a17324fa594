package org.niftrace.core.internal.simd;

import org.niftrace.core.internal.Scalars;

/** The plain version of each kernel: the fallback, and the reference that the vector ones are tested against. */
final class ScalarLayerKernels implements LayerKernels {
    @Override
    public void multiply(Matrix left, Matrix right, Matrix product, int rows, int depth, int columns) {
        float[] factors = right.values();
        float[] results = product.values();
        for (int row = 0; row < rows; row++) {
            // Four sums at a time, so that an addition need not wait for the one before.
            for (int column = 0; column < columns; column += 4) {
                float first = 0;
                float second = 0;
                float third = 0;
                float fourth = 0;
                for (int term = 0; term < depth; term++) {
                    float weight = left.get(row, term);
                    int source = right.index(term, column);
                    first += weight * factors[source];
                    second += weight * factors[source + 1];
                    third += weight * factors[source + 2];
                    fourth += weight * factors[source + 3];
                }
                int target = product.index(row, column);
                results[target] = first;
                results[target + 1] = second;
                results[target + 2] = third;
                results[target + 3] = fourth;
            }
        }
    }

    @Override
    public void leakyRelu(float[] values, int from, int to) {
        for (int index = from; index < to; index++) {
            values[index] = Math.max(values[index], LEAK * values[index]);
        }
    }

    @Override
    public void leakyReluBackward(float[] outputs, float[] gradients, int count) {
        for (int index = 0; index < count; index++) {
            gradients[index] *= outputs[index] < 0 ? LEAK : 1;
        }
    }

    @Override
    public void exp(float[] values, int from, int to) {
        for (int index = from; index < to; index++) {
            values[index] = Scalars.exp(values[index]);
        }
    }

    @Override
    public void add(float[] terms, int firstTerm, float[] sums, int firstSum, int count) {
        for (int index = 0; index < count; index++) {
            sums[firstSum + index] += terms[firstTerm + index];
        }
    }

    @Override
    public void step(Adam adam, Adam.Rates rates, int from, int to) {
        for (int index = from; index < to; index++) {
            float gradient = adam.gradients()[index];
            adam.gradients()[index] = 0;
            if (Math.abs(gradient) > Adam.NEGLIGIBLE_GRADIENT) {
                float mean = Scalars.lerp(gradient, adam.means()[index], Adam.MEAN_DECAY);
                float meanSquare = Scalars.lerp(gradient * gradient, adam.meanSquares()[index], Adam.SQUARE_DECAY);
                adam.means()[index] = mean;
                adam.meanSquares()[index] = meanSquare;
                adam.parameters()[index] -= rates.stepSize() * mean / (Scalars.sqrt(meanSquare) + rates.epsilon());
            }
        }
    }
}
