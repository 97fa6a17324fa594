package org.niftrace.core.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayerKernelsTest {
    private final LayerKernels vector = new VectorLayerKernels();
    private final LayerKernels scalar = new ScalarLayerKernels();
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"4, 1, 16, false", "12, 33, 48, true", "32, 40, 64, true", "64, 7, 80, false", "8, 129, 112, true"})
    void productsMatchTheDefinition(int rows, int depth, int columns, boolean transposed) {
        Matrix left = transposed ? randomMatrix(depth, rows).transposed() : randomMatrix(rows, depth);
        Matrix right = randomMatrix(depth, columns);
        for (LayerKernels kernels : List.of(vector, scalar)) {
            Matrix product = randomMatrix(rows, columns);
            float padding = product.get(0, columns);
            kernels.multiply(left, right, product, rows, depth, columns);
            assertThat(product.get(0, columns)).isEqualTo(padding);
            for (int cell = 0; cell < rows * columns; cell++) {
                int row = cell / columns;
                int column = cell % columns;
                double sum = IntStream.range(0, depth)
                        .mapToDouble(term -> left.get(row, term) * right.get(term, column))
                        .sum();
                assertThat((double) product.get(row, column)).isCloseTo(sum, within(1e-4));
            }
        }
    }

    @Test
    void elementwiseKernelsGiveTheSameBits() {
        float[] others = randomValues(80, 1);
        assertSameBits((kernels, values) -> kernels.leakyRelu(values, 0, 48));
        assertSameBits((kernels, values) -> kernels.leakyReluBackward(others, values, 48));
        assertSameBits((kernels, values) -> kernels.exp(values, 16, 64));
        assertSameBits((kernels, values) -> kernels.add(others, 3, values, 5, 32));
    }

    @Test
    void adamStartsWithFullStepsAndLeavesUntouchedParameters() {
        for (LayerKernels kernels : List.of(vector, scalar)) {
            Adam adam = Adam.of(new float[32]);
            adam.gradients()[3] = 1e-3f;
            adam.gradients()[20] = -40;
            kernels.step(adam, Adam.Rates.at(1, 0.01f, 1e-10f), 0, 32);
            assertThat(adam.gradients()).containsOnly(0);
            kernels.step(adam, Adam.Rates.at(2, 0.01f, 1e-10f), 0, 32);
            float[] expected = new float[32];
            expected[3] = -0.01f;
            expected[20] = 0.01f;
            assertThat(adam.parameters()).containsExactly(expected, within(1e-6f));
        }
    }

    private void assertSameBits(BiConsumer<LayerKernels, float[]> kernel) {
        float[] original = randomValues(80, 25);
        float[] byVector = original.clone();
        float[] byScalar = original.clone();
        kernel.accept(vector, byVector);
        kernel.accept(scalar, byScalar);
        assertThat(byVector).isEqualTo(byScalar).isNotEqualTo(original);
    }

    /** With an offset and padded rows, so that no vector is aligned. */
    private Matrix randomMatrix(int rows, int columns) {
        return new Matrix(randomValues(5 + rows * (columns + 3), 1), 5, columns + 3, 1);
    }

    private float[] randomValues(int count, float spread) {
        float[] values = new float[count];
        for (int index = 0; index < count; index++) {
            values[index] = spread * (float) random.nextGaussian();
        }
        return values;
    }
}
