package org.niftrace.visibility.internal.autodiff;

import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;

/**
 * Where a layer's weights lie among a network's parameters: for each tap a matrix of inputs by outputs, and then a bias
 * for each output.
 *
 * @param outputs a multiple of {@link Simd#MAX_LANES}
 * @param gain the root mean square of the outputs at initialization, if that of the inputs is 1
 */
public record Filter(int offset, int taps, int inputs, int outputs, float gain) {
    public int fanIn() {
        return taps * inputs;
    }

    public int biasOffset() {
        return offset + fanIn() * outputs;
    }

    public int end() {
        return biasOffset() + outputs;
    }

    /** A view of the taps' matrices, stacked, in an array of parameters or of their gradients. */
    public Matrix in(float[] numbers) {
        return new Matrix(numbers, offset, outputs, 1);
    }

    /** A copy for the backward pass: each tap's matrix is transposed, and moved to the tap {@code newTap} gives. */
    Matrix transposed(float[] parameters, IntUnaryOperator newTap) {
        Matrix copy = Matrix.allocate(taps * outputs, inputs);
        int source = offset;
        for (int tap = 0; tap < taps; tap++) {
            int firstRow = newTap.applyAsInt(tap) * outputs;
            for (int input = 0; input < inputs; input++) {
                for (int output = 0; output < outputs; output++) {
                    copy.set(firstRow + output, input, parameters[source++]);
                }
            }
        }
        return copy;
    }
}
