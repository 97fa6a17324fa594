package org.niftrace.core.internal.simd;

/** A strided view of floats, one of whose two steps is 1. It has no size: each operation takes that as arguments. */
public record Matrix(float[] values, int offset, int rowStep, int columnStep) {
    /** A new zero matrix, row by row. */
    public static Matrix allocate(int rows, int columns) {
        return new Matrix(new float[Math.multiplyExact(rows, columns)], 0, columns, 1);
    }

    public Matrix transposed() {
        return new Matrix(values, offset, columnStep, rowStep);
    }

    public int index(int row, int column) {
        return offset + row * rowStep + column * columnStep;
    }

    public float get(int row, int column) {
        return values[index(row, column)];
    }

    public void set(int row, int column, float value) {
        values[index(row, column)] = value;
    }
}
