package org.niftrace.visibility.internal.autodiff;

import org.niftrace.core.internal.simd.Matrix;

/**
 * Computes sparse 3D convolutions. A feature matrix has a row for each site (occupied cell), and a filter matrix one
 * for each tap and input channel. Matrices are row-major without padding. Threads may share a convolver.
 */
public interface Convolver {
    /** Runs on the CPU's SIMD kernels. */
    Convolver CPU = new GatheringConvolver();

    /** Adds the convolution of the input to the output. */
    void convolve(Stencil stencil, Matrix input, Matrix filter, Matrix output);

    /** Adds the filter's gradients, given those of the output. */
    void correlate(Stencil stencil, Matrix input, Matrix outputGradients, Matrix filterGradients);

    /** A GPU back end that may offer a convolver. */
    interface Source {
        /**
         * A convolver that uses the GPU vendor's library.
         *
         * @throws UnsupportedOperationException with the reason, if that is not installed
         */
        Convolver convolver();
    }
}
