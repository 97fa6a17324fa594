package org.niftrace.visibility.internal.autodiff;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;

/** A row-major matrix of features and their loss gradients, padded with zero rows to whole kernel tiles. */
public final class Tensor {
    public final int rows;
    public final int columns;
    public final float[] values;

    /** Whether it is an input of the network, whose gradients are not needed. */
    final boolean isInput;

    private float @Nullable [] gradients;

    private Tensor(int rows, int columns, boolean isInput) {
        this.rows = rows;
        this.columns = columns;
        this.isInput = isInput;
        values = new float
                [Scalars.roundUp(
                        Math.multiplyExact(Scalars.roundUp(rows, LayerKernels.ROW_TILE), columns), Simd.MAX_LANES)];
    }

    /** Zeros, for the caller to fill. The columns are a multiple of {@link LayerKernels#ROW_TILE}. */
    public static Tensor input(int rows, int columns) {
        return new Tensor(rows, columns, true);
    }

    /** Zeros, for a layer to fill. */
    public static Tensor output(int rows, int columns) {
        return new Tensor(rows, columns, false);
    }

    /** Zeros at first. The backward step of each layer that reads the tensor adds to them. */
    public float[] gradients() {
        if (gradients == null) {
            gradients = new float[values.length];
        }
        return gradients;
    }

    /** A view of its values or gradients, from a row on. */
    Matrix from(int row, float[] numbers) {
        return new Matrix(numbers, row * columns, columns, 1);
    }
}
