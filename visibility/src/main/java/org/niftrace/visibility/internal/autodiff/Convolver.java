package org.niftrace.visibility.internal.autodiff;

import org.niftrace.core.internal.simd.Matrix;

/**
 * Computes sparse convolutions. Features have a row for each site, and a filter one for each tap and input. No matrix has
 * gaps between its rows. Threads may share a convolver.
 */
public interface Convolver {
    /** On the SIMD kernels. */
    Convolver CPU = new GatheringConvolver();

    /** Adds the convolution of the input to the output. */
    void convolve(Stencil stencil, Matrix input, Matrix filter, Matrix output);

    /** Adds the filter's gradients, given those of the output. */
    void correlate(Stencil stencil, Matrix input, Matrix outputGradients, Matrix filterGradients);

    /** A GPU that may have convolutions. */
    interface Source {
        /**
         * Convolutions by the maker's library.
         *
         * @throws UnsupportedOperationException with the reason, if that is not installed
         */
        Convolver convolver();
    }
}
