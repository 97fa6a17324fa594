package org.niftrace.visibility.internal.autodiff;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;

/** Rows of features, with the loss's gradient for each. Rows of zeros fill it up to a whole tile of the kernels. */
public final class Tensor {
    public final int rows;
    public final int columns;
    public final float[] values;

    /** Whether no weight went into it, so that nobody needs its gradients. */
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

    /** Zeros at first. Each layer that reads the tensor adds its share. */
    public float[] gradients() {
        if (gradients == null) {
            gradients = new float[values.length];
        }
        return gradients;
    }

    /** Its values or gradients from a row on. */
    Matrix from(int row, float[] numbers) {
        return new Matrix(numbers, row * columns, columns, 1);
    }
}
