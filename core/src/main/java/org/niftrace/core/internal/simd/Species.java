package org.niftrace.core.internal.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shapes of this machine. Loading this class needs the vector module; see {@link Simd#AVAILABLE}.
 *
 * <p>All kernels use these and no other width. The Vector API's methods share their type profiles, and once those have
 * seen two widths, Java 17 allocates vectors on the heap, which is ten times slower.
 *
 * <p>No kernel passes a vector to a method of ours, or gets one back. A few vector operations use up C2's budget for
 * inlining, and a vector that crosses a real call is allocated too.
 */
public final class Species {
    public static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.length() > Simd.MAX_LANES
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;

    public static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);

    private Species() {}
}
