package org.niftrace.lsnif.internal.training;

import it.unimi.dsi.fastutil.floats.FloatArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.Queries;

/** A growing list of one level's look-ups, each with the gradient of its features, until they are scattered. */
final class TapGradients {
    static final int COLUMN_WEIGHT = 0;
    static final int ROW_WEIGHT = 1;
    static final int GRADIENT = 2;
    static final int STRIDE = GRADIENT + Architecture.MAX_FEATURES;

    int[] entries = new int[0];
    float[] values = new float[0];
    int count;

    /** Appends a look-up of every query that uses its point. Gradients have a row for each query. */
    void append(Queries queries, int lookup, Matrix inputGradients) {
        entries = IntArrays.grow(entries, count + queries.count());
        values = FloatArrays.grow(values, (count + queries.count()) * STRIDE);
        int features = queries.architecture.features();
        int usedRow = lookup / queries.architecture.levels() * Queries.LANES;
        float[] gradients = inputGradients.values();
        for (int lane = 0; lane < queries.count(); lane++) {
            int source = lookup * Queries.LANES + lane;
            int gradient = inputGradients.index(lane, lookup * features);
            entries[count] = queries.entries[source];
            values[count * STRIDE + COLUMN_WEIGHT] = queries.columnWeights[source];
            values[count * STRIDE + ROW_WEIGHT] = queries.rowWeights[source];
            for (int feature = 0; feature < Architecture.MAX_FEATURES; feature++) {
                values[count * STRIDE + GRADIENT + feature] = feature < features ? gradients[gradient + feature] : 0;
            }
            count += (int) queries.used[usedRow + lane];
        }
    }
}
