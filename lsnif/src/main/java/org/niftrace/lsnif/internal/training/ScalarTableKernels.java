package org.niftrace.lsnif.internal.training;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.Queries;

/** The plain version of each kernel: the fallback, and the truth that the vector ones are tested against. */
final class ScalarTableKernels implements TableKernels {
    private static final int WIDTH = Architecture.MAX_FEATURES;

    @Override
    public void interpolate(Queries queries, int lookup, float[] table, int rowStep, Matrix inputs) {
        int usedRow = lookup / queries.architecture.levels() * Queries.LANES;
        for (int lane = 0; lane < queries.count(); lane++) {
            int source = lookup * Queries.LANES + lane;
            float across = queries.columnWeights[source];
            for (int feature = 0; feature < WIDTH; feature++) {
                int lower = queries.entries[source] * WIDTH + feature;
                int upper = lower + rowStep * WIDTH;
                float value = Scalars.lerp(
                        Scalars.lerp(table[lower], table[lower + WIDTH], across),
                        Scalars.lerp(table[upper], table[upper + WIDTH], across),
                        queries.rowWeights[source]);
                inputs.set(lane, lookup * queries.architecture.features() + feature, value * queries.used[usedRow + lane]);
            }
        }
    }

    @Override
    public void scatter(TapGradients lookups, float[] gradients, int rowStep, int fromEntry, int toEntry) {
        for (int lookup = 0; lookup < lookups.count; lookup++) {
            int record = lookup * TapGradients.STRIDE;
            float across = lookups.values[record + TapGradients.COLUMN_WEIGHT];
            float up = lookups.values[record + TapGradients.ROW_WEIGHT];
            for (int tap = 0; tap < 4; tap++) {
                int entry = lookups.entries[lookup] + tap % 2 + tap / 2 * rowStep;
                float weight = (tap % 2 == 0 ? 1 - across : across) * (tap / 2 == 0 ? 1 - up : up);
                for (int feature = 0; entry >= fromEntry && entry < toEntry && feature < WIDTH; feature++) {
                    gradients[entry * WIDTH + feature] += lookups.values[record + TapGradients.GRADIENT + feature] * weight;
                }
            }
        }
    }
}
