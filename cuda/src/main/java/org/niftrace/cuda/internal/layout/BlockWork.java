package org.niftrace.cuda.internal.layout;

import org.niftrace.core.internal.Scalars;
import org.niftrace.lsnif.internal.network.Architecture;

/**
 * What a block needs to take its 128 queries through a network; see {@code FusedNetwork.cuh}.
 *
 * @param width of the hidden layers, padded to one of the widths that are compiled
 * @param sharedBytes the block's shared memory
 */
public record BlockWork(int width, int sharedBytes) {
    /** More than a block's threads, so that one whose ray ends early can take another. */
    public static final int TRACED_RAYS = 512;

    /** The columns of the tensor cores' weight matrices. */
    public static final int TILE_COLUMNS = 8;

    /** The inputs whose weights a lane gets with one load, and the outputs that the block computes at once. */
    public static final int CHUNK = 32;

    /** For a scene without models. */
    public static final BlockWork NONE = new BlockWork(CHUNK, 0);

    public static BlockWork of(Architecture shape) {
        int outputRows = shape.outputs() <= CHUNK
                ? Scalars.roundUp(shape.outputs(), TILE_COLUMNS)
                : Scalars.roundUp(shape.materialOutput(), CHUNK);
        int rowsOfPairs = Math.max(Scalars.roundUp(shape.inputs(), CHUNK), widthOf(shape)) / 2;
        int rows = Math.max(rowsOfPairs, outputRowOf(shape) + outputRows);
        return new BlockWork(widthOf(shape), rows * Kernel.BLOCK * Integer.BYTES);
    }

    /** Outputs that are computed at once overwrite the last hidden layer. More have to lie after it. */
    public static int outputRowOf(Architecture shape) {
        return shape.outputs() <= CHUNK ? 0 : widthOf(shape) / 2;
    }

    /** Enough for both. */
    public BlockWork max(BlockWork other) {
        return new BlockWork(Math.max(width, other.width), Math.max(sharedBytes, other.sharedBytes));
    }

    /** A kernel for narrower networks needs fewer registers. */
    public Kernel intersectKernel() {
        return width <= 32
                ? Kernel.INTERSECT_MODELS_32
                : width <= 64 ? Kernel.INTERSECT_MODELS_64 : Kernel.INTERSECT_MODELS_256;
    }

    public Kernel traceKernel() {
        return width <= 32 ? Kernel.TRACE_MODEL_32 : width <= 64 ? Kernel.TRACE_MODEL_64 : Kernel.TRACE_MODEL_256;
    }

    private static int widthOf(Architecture shape) {
        return Math.max(CHUNK, Integer.highestOneBit(2 * shape.width() - 1));
    }
}
