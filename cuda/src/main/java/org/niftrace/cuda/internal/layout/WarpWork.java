package org.niftrace.cuda.internal.layout;

import org.niftrace.core.internal.Scalars;
import org.niftrace.lsnif.internal.network.Architecture;

/** How many rays a warp takes through a network, and the shared memory that it needs for them. */
public final class WarpWork {
    /** More than a warp's lanes, so that a lane whose ray ends early can take another. */
    public static final int TRACED_RAYS = 128;

    /** One for each lane, so that a batch of 4,096 makes 128 warps, which is one for each multiprocessor of a large GPU. */
    public static final int TRAINED_RAYS = 32;

    /** The side of the tensor cores' matrices. */
    private static final int TILE = 16;

    private WarpWork() {}

    /** See {@code RayModelTracer.cuh}. */
    public static int tracingBytes(Architecture shape) {
        return bytes(Math.max(padded(shape.inputs()), shape.width()) + shape.width(), padded(shape.materialOutput()));
    }

    /** See {@code Backpropagation.cuh}. */
    public static int trainingBytes(Architecture shape) {
        return bytes(
                padded(shape.inputs()) + shape.hiddenLayers() * shape.width() + padded(shape.outputs()),
                padded(Math.max(shape.outputs(), shape.featureInputs())));
    }

    private static int padded(int rows) {
        return Scalars.roundUp(rows, TILE);
    }

    private static int bytes(int rowsOfHalves, int rowsOfFloats) {
        return (rowsOfHalves * Short.BYTES + rowsOfFloats * Float.BYTES) * Kernel.WARP;
    }
}
