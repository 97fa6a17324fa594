package org.niftrace.lsnif.internal.training;

import java.util.SplittableRandom;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.simd.Adam;
import org.niftrace.core.internal.simd.Matrix;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.query.Queries;

/**
 * One level of the hash grid while it is trained, with {@link Architecture#MAX_FEATURES} floats an entry. Features
 * beyond the model's own stay 0. Its loops are scalar, because they wait on memory rather than on arithmetic.
 */
final class TrainedLevel {
    private static final int WIDTH = Architecture.MAX_FEATURES;
    private static final float INITIAL_FEATURE_RANGE = 1e-4f;

    final HashLevel layout;
    final Adam table;

    TrainedLevel(HashLevel layout, int features, SplittableRandom random) {
        this.layout = layout;
        table = Adam.of(new float[layout.entries() * WIDTH]);
        for (int index = 0; index < table.parameters().length; index++) {
            if (index % WIDTH < features) {
                table.parameters()[index] = INITIAL_FEATURE_RANGE * (2 * random.nextFloat() - 1);
            }
        }
    }

    /**
     * Blends a look-up's taps into its columns of the inputs, which have a row for each query. It writes a whole entry,
     * so with fewer features it also zeroes the next few columns.
     */
    void interpolate(Queries queries, int lookup, Matrix inputs) {
        float[] features = table.parameters();
        float[] values = inputs.values();
        int usedRow = lookup / queries.architecture.levels() * Queries.LANES;
        int firstInput = lookup * queries.architecture.features();
        for (int lane = 0; lane < queries.count(); lane++) {
            int source = lookup * Queries.LANES + lane;
            int lowerTap = queries.entries[source] * WIDTH;
            int upperTap = lowerTap + layout.rowStep() * WIDTH;
            float across = queries.columnWeights[source];
            float upper = queries.rowWeights[source] * queries.used[usedRow + lane];
            float lower = queries.used[usedRow + lane] - upper;
            int input = inputs.index(lane, firstInput);
            for (int feature = 0; feature < WIDTH; feature++) {
                float left = lower * features[lowerTap + feature] + upper * features[upperTap + feature];
                float right =
                        lower * features[lowerTap + WIDTH + feature] + upper * features[upperTap + WIDTH + feature];
                values[input + feature] = Scalars.lerp(left, right, across);
            }
        }
    }

    /** Adds each look-up's gradient to those of its taps that lie from {@code fromEntry} up to {@code toEntry}. */
    void scatter(TapGradients lookups, int fromEntry, int toEntry) {
        float[] values = lookups.values;
        for (int lookup = 0; lookup < lookups.count; lookup++) {
            int record = lookup * TapGradients.STRIDE;
            int lower = lookups.entries[lookup];
            int upper = lower + layout.rowStep();
            float across = values[record + TapGradients.COLUMN_WEIGHT];
            float up = values[record + TapGradients.ROW_WEIGHT];
            addToTap(values, record, (1 - across) * (1 - up), lower, fromEntry, toEntry);
            addToTap(values, record, across * (1 - up), lower + 1, fromEntry, toEntry);
            addToTap(values, record, (1 - across) * up, upper, fromEntry, toEntry);
            addToTap(values, record, across * up, upper + 1, fromEntry, toEntry);
        }
    }

    private void addToTap(float[] values, int record, float weight, int entry, int fromEntry, int toEntry) {
        if (entry >= fromEntry && entry < toEntry) {
            float[] gradients = table.gradients();
            for (int feature = 0; feature < WIDTH; feature++) {
                gradients[entry * WIDTH + feature] += weight * values[record + TapGradients.GRADIENT + feature];
            }
        }
    }
}
