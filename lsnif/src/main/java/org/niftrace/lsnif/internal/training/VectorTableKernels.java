package org.niftrace.lsnif.internal.training;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.query.Queries;

/** The kernels on the Vector API. Entries lie all over the table, so a vector is one entry, not one for each query. */
final class VectorTableKernels implements TableKernels {
    private static final VectorSpecies<Float> ENTRY = FloatVector.SPECIES_128;
    private static final int WIDTH = Architecture.MAX_FEATURES;

    @Override
    public void interpolate(Queries queries, int lookup, float[] table, int rowStep, Matrix inputs) {
        int usedRow = lookup / queries.architecture.levels() * Queries.LANES;
        int column = lookup * queries.architecture.features();
        for (int lane = 0; lane < queries.count(); lane++) {
            int source = lookup * Queries.LANES + lane;
            FloatVector lower = alongRow(table, queries.entries[source], queries.columnWeights[source]);
            FloatVector upper = alongRow(table, queries.entries[source] + rowStep, queries.columnWeights[source]);
            upper.sub(lower).mul(queries.rowWeights[source]).add(lower).mul(queries.used[usedRow + lane]).intoArray(inputs.values(), inputs.index(lane, column));
        }
    }

    private static FloatVector alongRow(float[] table, int entry, float across) {
        FloatVector left = FloatVector.fromArray(ENTRY, table, entry * WIDTH);
        return FloatVector.fromArray(ENTRY, table, (entry + 1) * WIDTH).sub(left).mul(across).add(left);
    }

    @Override
    public void scatter(TapGradients lookups, float[] gradients, int rowStep, int fromEntry, int toEntry) {
        float[] values = lookups.values;
        for (int lookup = 0; lookup < lookups.count; lookup++) {
            int entry = lookups.entries[lookup];
            int record = lookup * TapGradients.STRIDE;
            float across = values[record + TapGradients.COLUMN_WEIGHT];
            float up = values[record + TapGradients.ROW_WEIGHT];
            FloatVector gradient = FloatVector.fromArray(ENTRY, values, record + TapGradients.GRADIENT);
            add(gradient.mul((1 - across) * (1 - up)), gradients, entry, fromEntry, toEntry);
            add(gradient.mul(across * (1 - up)), gradients, entry + 1, fromEntry, toEntry);
            add(gradient.mul((1 - across) * up), gradients, entry + rowStep, fromEntry, toEntry);
            add(gradient.mul(across * up), gradients, entry + rowStep + 1, fromEntry, toEntry);
        }
    }

    private static void add(FloatVector term, float[] gradients, int entry, int fromEntry, int toEntry) {
        if (entry >= fromEntry && entry < toEntry) {
            FloatVector.fromArray(ENTRY, gradients, entry * WIDTH).add(term).intoArray(gradients, entry * WIDTH);
        }
    }
}
