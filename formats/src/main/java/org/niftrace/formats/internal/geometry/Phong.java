package org.niftrace.formats.internal.geometry;

import org.niftrace.core.internal.Scalars;

/** Converts the Phong highlights of older formats. */
public final class Phong {
    private Phong() {}

    /** An exponent n matches a microfacet alpha of sqrt(2 / (n + 2)) (Walter et al. 2007). */
    public static float roughness(float exponent) {
        return Scalars.sqrt(Scalars.sqrt(2 / (Math.max(0, exponent) + 2)));
    }
}
