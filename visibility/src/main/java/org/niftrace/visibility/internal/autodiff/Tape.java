package org.niftrace.visibility.internal.autodiff;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;

/**
 * Reverse-mode automatic differentiation of one pass through a network. Each layer returns its output and, while
 * learning, records its backward step. For one thread.
 */
public final class Tape {
    private static final LayerKernels KERNELS = LayerKernels.best();

    /** Rows per matrix product. The kernel rereads its left operand every few columns, so that must fit the cache. */
    static final int CHUNK_ROWS = 128;

    private static final float NORMALIZE_EPSILON = 1e-4f;

    private final float[] parameters;
    private final float[] gradients;
    private final Deque<Runnable> steps = new ArrayDeque<>();

    private Tape(float[] parameters, float[] gradients) {
        this.parameters = parameters;
        this.gradients = gradients;
    }

    public static Tape predicting(float[] parameters) {
        return new Tape(parameters, new float[0]);
    }

    public static Tape learning(float[] parameters) {
        return new Tape(parameters, new float[parameters.length]);
    }

    /** Records a layer's backward step, which reads its output's gradients and adds to those of its inputs. */
    public void record(Runnable backwardStep) {
        if (gradients.length > 0) {
            steps.push(backwardStep);
        }
    }

    /** Returns the parameters' gradients, after the caller has set those of the last tensor. */
    public float[] backward() {
        while (!steps.isEmpty()) {
            steps.pop().run();
        }
        return gradients;
    }

    /** A fully connected layer. The filter must have one tap. */
    public Tensor linear(Tensor input, Filter filter) {
        Tensor output = Tensor.output(input.rows, filter.outputs());
        Matrix weights = filter.in(parameters);
        for (int row = 0; row < input.rows; row += CHUNK_ROWS) {
            Matrix chunk = input.from(row, input.values);
            Matrix result = output.from(row, output.values);
            KERNELS.multiply(chunk, weights, result, chunkAt(row, input.rows), filter.inputs(), filter.outputs());
        }
        record(() -> {
            addWeightGradients(input, filter, output);
            if (!input.isInput) {
                addInputGradients(input, filter, output);
            }
        });
        return withBias(output, filter);
    }

    /** The input has a row for each site that the stencil reads. */
    public Tensor convolve(Tensor input, Stencil stencil, Filter filter, Convolver convolver) {
        Tensor output = Tensor.output(stencil.to().count(), filter.outputs());
        convolver.convolve(stencil, input.from(0, input.values), filter.in(parameters), output.from(0, output.values));
        record(() -> {
            Matrix outputGradients = output.from(0, output.gradients());
            convolver.correlate(stencil, input.from(0, input.values), outputGradients, filter.in(gradients));
            Matrix transposed = filter.transposed(parameters, stencil::reversedTap);
            convolver.convolve(stencil.reversed(), outputGradients, transposed, input.from(0, input.gradients()));
        });
        return withBias(output, filter);
    }

    /** Works in place, so nothing else may read the tensor as it was. */
    public Tensor leakyRelu(Tensor tensor) {
        KERNELS.leakyRelu(tensor.values, 0, tensor.values.length);
        record(() -> KERNELS.leakyReluBackward(tensor.values, tensor.gradients(), tensor.values.length));
        return tensor;
    }

    public Tensor sum(Tensor first, Tensor second) {
        Tensor sum = Tensor.output(first.rows, first.columns);
        System.arraycopy(first.values, 0, sum.values, 0, sum.values.length);
        KERNELS.add(second.values, sum.values, sum.values.length);
        record(() -> {
            KERNELS.add(sum.gradients(), first.gradients(), sum.values.length);
            KERNELS.add(sum.gradients(), second.gradients(), sum.values.length);
        });
        return sum;
    }

    /** RMS normalization of each row. Unlike batch normalization, it needs no statistics of other examples. */
    public Tensor normalize(Tensor input) {
        int width = input.columns;
        Tensor output = Tensor.output(input.rows, width);
        float[] scales = new float[input.rows];
        for (int row = 0; row < input.rows; row++) {
            scales[row] = 1 / Scalars.sqrt(meanProduct(input.values, input.values, row, width) + NORMALIZE_EPSILON);
            for (int index = row * width; index < (row + 1) * width; index++) {
                output.values[index] = input.values[index] * scales[row];
            }
        }
        record(() -> {
            float[] outputGradients = output.gradients();
            float[] inputGradients = input.gradients();
            for (int row = 0; row < input.rows; row++) {
                float along = meanProduct(outputGradients, output.values, row, width);
                for (int index = row * width; index < (row + 1) * width; index++) {
                    inputGradients[index] += scales[row] * (outputGradients[index] - along * output.values[index]);
                }
            }
        });
        return output;
    }

    /** Copies the given rows, which may repeat. */
    public Tensor rows(Tensor input, int[] rows) {
        int width = input.columns;
        Tensor output = Tensor.output(rows.length, width);
        for (int row = 0; row < rows.length; row++) {
            System.arraycopy(input.values, rows[row] * width, output.values, row * width, width);
        }
        record(() -> {
            for (int row = 0; row < rows.length; row++) {
                KERNELS.add(output.gradients(), row * width, input.gradients(), rows[row] * width, width);
            }
        });
        return output;
    }

    /** Gathers {@code count} values into one column; {@code indexOf} gives each row's index in the input's values. */
    public Tensor pick(Tensor input, int count, IntUnaryOperator indexOf) {
        Tensor output = Tensor.output(count, 1);
        for (int row = 0; row < count; row++) {
            output.values[row] = input.values[indexOf.applyAsInt(row)];
        }
        record(() -> {
            for (int row = 0; row < count; row++) {
                input.gradients()[indexOf.applyAsInt(row)] += output.gradients()[row];
            }
        });
        return output;
    }

    /** The row count of the chunk that starts at {@code row}, rounded up to whole kernel tiles. */
    static int chunkAt(int row, int rows) {
        return Scalars.roundUp(Math.min(CHUNK_ROWS, rows - row), LayerKernels.ROW_TILE);
    }

    private Tensor withBias(Tensor output, Filter filter) {
        int width = output.columns;
        for (int row = 0; row < output.rows; row++) {
            KERNELS.add(parameters, filter.biasOffset(), output.values, row * width, width);
        }
        record(() -> {
            for (int row = 0; row < output.rows; row++) {
                KERNELS.add(output.gradients(), row * width, gradients, filter.biasOffset(), width);
            }
        });
        return output;
    }

    private void addWeightGradients(Tensor input, Filter filter, Tensor output) {
        Matrix product = Matrix.allocate(filter.inputs(), filter.outputs());
        for (int row = 0; row < input.rows; row += CHUNK_ROWS) {
            Matrix inputs = input.from(row, input.values).transposed();
            Matrix slopes = output.from(row, output.gradients());
            KERNELS.multiply(inputs, slopes, product, filter.inputs(), chunkAt(row, input.rows), filter.outputs());
            KERNELS.add(product.values(), 0, gradients, filter.offset(), product.values().length);
        }
    }

    private void addInputGradients(Tensor input, Filter filter, Tensor output) {
        Matrix backwards = filter.transposed(parameters, tap -> tap);
        Matrix product = Matrix.allocate(CHUNK_ROWS, filter.inputs());
        for (int row = 0; row < input.rows; row += CHUNK_ROWS) {
            int rows = chunkAt(row, input.rows);
            KERNELS.multiply(
                    output.from(row, output.gradients()), backwards, product, rows, filter.outputs(), filter.inputs());
            KERNELS.add(product.values(), 0, input.gradients(), row * input.columns, rows * input.columns);
        }
    }

    private static float meanProduct(float[] first, float[] second, int row, int width) {
        float sum = 0;
        for (int index = row * width; index < (row + 1) * width; index++) {
            sum += first[index] * second[index];
        }
        return sum / width;
    }
}
