package org.niftrace.core.internal.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Matrix products on the Vector API. A wide tile is four rows by two vectors: eight sums hide the latency of two FMA
 * units, and fit AVX2's 16 registers.
 *
 * <p>It is written out once for each order of the left matrix. Where C2 sees a step of 1, it merges or hoists the index
 * checks, which otherwise cost up to a tenth of the time.
 */
final class VectorGemmKernels {
    private static final VectorSpecies<Float> FLOATS = Species.FLOATS;
    private static final int LANES = FLOATS.length();

    private VectorGemmKernels() {}

    static void multiply(Matrix left, Matrix right, Matrix product, int rows, int depth, int columns) {
        int column = 0;
        for (; column + 2 * LANES <= columns; column += 2 * LANES) {
            for (int row = 0; row < rows; row += LayerKernels.ROW_TILE) {
                if (left.columnStep() == 1) {
                    wideTileByRows(left, right, product, row, depth, column);
                } else {
                    wideTileByColumns(left, right, product, row, depth, column);
                }
            }
        }
        for (int row = 0; column < columns && row < rows; row += LayerKernels.ROW_TILE) {
            narrowTile(left, right, product, row, depth, column);
        }
    }

    private static void wideTileByRows(Matrix left, Matrix right, Matrix product, int row, int depth, int column) {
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
        int first = left.index(row, 0);
        int second = first + weightStep;
        int third = second + weightStep;
        int fourth = third + weightStep;
        int source = right.index(0, column);
        for (int term = 0; term < depth; term++, source += right.rowStep()) {
            FloatVector low = FloatVector.fromArray(FLOATS, right.values(), source);
            FloatVector high = FloatVector.fromArray(FLOATS, right.values(), source + LANES);
            FloatVector weight = FloatVector.broadcast(FLOATS, weights[first + term]);
            low0 = low.fma(weight, low0);
            high0 = high.fma(weight, high0);
            weight = FloatVector.broadcast(FLOATS, weights[second + term]);
            low1 = low.fma(weight, low1);
            high1 = high.fma(weight, high1);
            weight = FloatVector.broadcast(FLOATS, weights[third + term]);
            low2 = low.fma(weight, low2);
            high2 = high.fma(weight, high2);
            weight = FloatVector.broadcast(FLOATS, weights[fourth + term]);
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

    private static void wideTileByColumns(Matrix left, Matrix right, Matrix product, int row, int depth, int column) {
        float[] weights = left.values();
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
            weight = FloatVector.broadcast(FLOATS, weights[weightIndex + 1]);
            low1 = low.fma(weight, low1);
            high1 = high.fma(weight, high1);
            weight = FloatVector.broadcast(FLOATS, weights[weightIndex + 2]);
            low2 = low.fma(weight, low2);
            high2 = high.fma(weight, high2);
            weight = FloatVector.broadcast(FLOATS, weights[weightIndex + 3]);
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

    private static void narrowTile(Matrix left, Matrix right, Matrix product, int row, int depth, int column) {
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
}
