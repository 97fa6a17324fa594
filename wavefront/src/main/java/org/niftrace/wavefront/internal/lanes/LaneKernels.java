package org.niftrace.wavefront.internal.lanes;

import org.niftrace.core.internal.simd.Simd;

/** The operations behind {@link Lanes}. The scalar and the vector ones round alike, and a result may be an operand too. */
interface LaneKernels {
    LaneKernels BEST = Simd.AVAILABLE ? new VectorLaneKernels() : new ScalarLaneKernels();

    void add(Lanes first, Lanes second, Lanes result);

    void sub(Lanes first, Lanes second, Lanes result);

    void mul(Lanes first, Lanes second, Lanes result);

    void div(Lanes first, Lanes second, Lanes result);

    /** The product is rounded before the sum, so no processor needs FMA. */
    void mulAdd(Lanes first, Lanes second, Lanes third, Lanes result);

    void sqrt(Lanes first, Lanes result);

    /** The magnitude of the first with the sign of the second. */
    void copySign(Lanes first, Lanes second, Lanes result);

    /** {@code first > second ? third : fourth}. */
    void selectGreater(Lanes first, Lanes second, Lanes third, Lanes fourth, Lanes result);

    void affine(Lanes first, float factor, float term, Lanes result);

    void dot(Lanes3 first, Lanes3 second, Lanes result);

    /** See {@link Scalars#sinTurns}. */
    void sinTurns(Lanes turns, Lanes result);

    /** See {@link Slab#clip}. */
    void clip(Slab slab, Lanes3 origin, Lanes3 direction, Lanes from, Lanes to, Lanes entry, Lanes exit);
}
