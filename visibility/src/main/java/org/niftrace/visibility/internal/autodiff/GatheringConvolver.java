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
                    KERNELS.add(
                            products.values(),
                            pair * outputs,
                            output.values(),
                            output.index(targets[first + pair], 0),
                            outputs);
                }
            }
        }
    }

    @Override
    public void correlate(Stencil stencil, Matrix input, Matrix outputGradients, Matrix filterGradients) {
        int inputs = input.rowStep();
        int outputs = outputGradients.rowStep();
        Matrix read = Matrix.allocate(Tape.CHUNK_ROWS, inputs);
        Matrix given = Matrix.allocate(Tape.CHUNK_ROWS, outputs);
        Matrix share = Matrix.allocate(inputs, outputs);
        for (int tap = 0; tap < stencil.kind().taps(); tap++) {
            for (int first = 0; first < stencil.targets()[tap].length; first += Tape.CHUNK_ROWS) {
                gather(input, stencil.sources()[tap], first, read);
                int pairs = gather(outputGradients, stencil.targets()[tap], first, given);
                KERNELS.multiply(read.transposed(), given, share, inputs, pairs, outputs);
                KERNELS.add(
                        share.values(),
                        0,
                        filterGradients.values(),
                        filterGradients.index(tap * inputs, 0),
                        inputs * outputs);
            }
        }
    }

    /** Copies a chunk of the listed rows, and returns how many it has. */
    private static int gather(Matrix source, int[] rows, int first, Matrix chunk) {
        int count = Math.min(Tape.CHUNK_ROWS, rows.length - first);
        for (int row = 0; row < count; row++) {
            System.arraycopy(
                    source.values(),
                    source.index(rows[first + row], 0),
                    chunk.values(),
                    chunk.index(row, 0),
                    chunk.rowStep());
        }
        return count;
    }
}
