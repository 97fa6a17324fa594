package org.niftrace.visibility.internal.splats;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.splats.internal.raster.Gaussians;

/** What the embedding reads of each Gaussian, scaled to about the range from -1 to 1. Immutable. */
final class Description {
    static final int SIZE = 16;

    /** By Gaussian; each starts with the position. */
    final float[] values;

    Description(Gaussians gaussians) {
        values = new float[SIZE * gaussians.count()];
        for (int gaussian = 0; gaussian < gaussians.count(); gaussian++) {
            describe(gaussians, gaussian);
        }
    }

    private void describe(Gaussians gaussians, int gaussian) {
        float[] own = gaussians.values;
        int from = Gaussians.SIZE * gaussian;
        int at = SIZE * gaussian;
        for (int axis = 0; axis < 3; axis++) {
            values[at++] = Scalars.clamp(
                    (float) (2 * own[from + axis] / Math.max(gaussians.bulk.size(axis), 0.01 * gaussians.radius())),
                    -2,
                    2);
        }
        int covariance = from + Gaussians.COVARIANCE;
        float trace = own[covariance] + own[covariance + 3] + own[covariance + 5];
        float squares = 0;
        for (int term = 0; term < 6; term++) {
            float share = own[covariance + term] / trace;
            boolean onDiagonal = term == 0 || term == 3 || term == 5;
            values[at++] = onDiagonal ? 2 * share - 0.67f : 3 * share;
            squares += (onDiagonal ? 1 : 2) * share * share;
        }
        // A third for a ball, a half for a disc, and 1 for a needle.
        values[at++] = 3 * squares - 2;
        values[at++] = Scalars.clamp((float) StrictMath.log(Math.sqrt(trace) / gaussians.radius()) / 2 + 2.5f, -3, 3);
        values[at++] = own[from + Gaussians.REACH_SQUARED] / 4 - 2;
        values[at++] = 2 * Ellipsoid.alphaAt(0, own[from + Gaussians.REACH_SQUARED]) - 1;
        for (int channel = 0; channel < 3; channel++) {
            values[at++] = 2 * Math.min(2, own[from + Gaussians.COLOR + channel]) - 1;
        }
    }
}
