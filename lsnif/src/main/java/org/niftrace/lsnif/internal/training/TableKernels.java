package org.niftrace.lsnif.internal.training;

import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.Queries;

/** Reads and writes a hash grid level in training, when an entry is {@link Architecture#MAX_FEATURES} floats. */
interface TableKernels {
    TableKernels BEST = Simd.AVAILABLE ? new VectorTableKernels() : new ScalarTableKernels();

    /**
     * Blends a look-up's taps into its columns of the inputs, which have a row for each query. It writes a whole entry,
     * so with fewer features it also zeroes the next few columns.
     */
    void interpolate(Queries queries, int lookup, float[] table, int rowStep, Matrix inputs);

    /** Adds each look-up's gradient to those of its taps that lie from {@code fromEntry} up to {@code toEntry}. */
    void scatter(TapGradients lookups, float[] gradients, int rowStep, int fromEntry, int toEntry);
}
