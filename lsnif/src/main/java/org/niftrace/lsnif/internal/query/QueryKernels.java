package org.niftrace.lsnif.internal.query;

import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.network.HashLevel;

/** The lane-wise inner loops between the march and the network. */
interface QueryKernels {
    QueryKernels BEST = Simd.AVAILABLE ? new VectorQueryKernels() : new ScalarQueryKernels();

    /** Finds the nearest voxel face ahead of each ray, for a side of 1, or behind it, for -1. */
    void findFace(Queries queries, float side, int point);

    /** Finds a point's cell in one level of the hash grid. A point that is not used gets entry 0. */
    void locate(Queries queries, int point, HashLevel level, int lookup);

    /** Bilinearly interpolates a look-up's taps, the four rows from {@code firstTap} on, into the network's inputs. */
    void interpolate(Queries queries, int point, int lookup, int[] taps, int firstTap, float scale);
}
