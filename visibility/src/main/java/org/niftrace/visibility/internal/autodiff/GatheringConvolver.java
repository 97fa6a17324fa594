package org.niftrace.visibility.internal.autodiff;

import org.niftrace.core.internal.simd.LayerKernels;
import org.niftrace.core.internal.simd.Matrix;

/** For each tap, gathers the rows that it reads, multiplies them by its matrix, and scatters the products. */
final class GatheringConvolver implements Convolver {
    private static final LayerKernels KERNELS = LayerKernels.best();

    @Override
    public void convolve(Stencil stencil, Matrix input, Matrix filter, Matrix output) {
        int inputs = input.rowStep();
        int outputs = output.rowStep();
        Matrix gathered = Matrix.allocate(Tape.CHUNK_ROWS, inputs);
        Matrix products = Matrix.allocate(Tape.CHUNK_ROWS, outputs);
        for (int tap = 0; tap < stencil.kind().taps(); tap++) {
            int[] targets = stencil.targets()[tap];
            Matrix weights = new Matrix(filter.values(), filter.index(tap * inputs, 0), outputs, 1);
            for (int first = 0; first < targets.length; first += Tape.CHUNK_ROWS) {
                int pairs = gather(input, stencil.sources()[tap], first, gathered);
                KERNELS.multiply(gathered, weights, products, Tape.chunkAt(first, targets.length), inputs, outputs);
                for (int pair = 0; pair < pairs; pair++) {
                    int target = output.index(targets[first + pair], 0);
                    KERNELS.add(products.values(), pair * outputs, output.values(), target, outputs);
                }
            }
        }
    }

    @Override
    public void correlate(Stencil stencil, Matrix input, Matrix outputGradients, Matrix filterGradients) {
        int inputs = input.rowStep();
        int outputs = outputGradients.rowStep();
        Matrix read = Matrix.allocate(Tape.CHUNK_ROWS, inputs);
        Matrix gathered = Matrix.allocate(Tape.CHUNK_ROWS, outputs);
        Matrix product = Matrix.allocate(inputs, outputs);
        for (int tap = 0; tap < stencil.kind().taps(); tap++) {
            for (int first = 0; first < stencil.targets()[tap].length; first += Tape.CHUNK_ROWS) {
                gather(input, stencil.sources()[tap], first, read);
                int pairs = gather(outputGradients, stencil.targets()[tap], first, gathered);
                KERNELS.multiply(read.transposed(), gathered, product, inputs, pairs, outputs);
                int target = filterGradients.index(tap * inputs, 0);
                KERNELS.add(product.values(), 0, filterGradients.values(), target, inputs * outputs);
            }
        }
    }

    /** Copies up to a chunk of the listed rows, from {@code rows[first]} on, and returns their count. */
    private static int gather(Matrix source, int[] rows, int first, Matrix chunk) {
        int count = Math.min(Tape.CHUNK_ROWS, rows.length - first);
        for (int row = 0; row < count; row++) {
            int start = source.index(rows[first + row], 0);
            System.arraycopy(source.values(), start, chunk.values(), chunk.index(row, 0), chunk.rowStep());
        }
        return count;
    }
}
