package org.niftrace.cuda.internal.layout;

import org.niftrace.core.internal.Scalars;
import org.niftrace.lsnif.internal.network.Architecture;

/** How many rays a warp trains on, and the shared memory that it needs for them. */
public final class WarpWork {
    /** One for each lane, so that a batch of 4,096 makes 128 warps: one for each multiprocessor of a large GPU. */
    public static final int TRAINED_RAYS = 32;

    /** The side of the tensor cores' matrices. */
    private static final int TILE = 16;

    private WarpWork() {}

    /** See {@code Backpropagation.cuh}. */
    public static int trainingBytes(Architecture shape) {
        int rowsOfHalves = padded(shape.inputs()) + shape.hiddenLayers() * shape.width() + padded(shape.outputs());
        int rowsOfFloats = padded(Math.max(shape.outputs(), shape.featureInputs()));
        return (rowsOfHalves * Short.BYTES + rowsOfFloats * Float.BYTES) * Kernel.WARP;
    }

    private static int padded(int rows) {
        return Scalars.roundUp(rows, TILE);
    }
}
