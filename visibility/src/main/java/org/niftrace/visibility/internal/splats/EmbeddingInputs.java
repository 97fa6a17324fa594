package org.niftrace.visibility.internal.splats;

import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.visibility.internal.autodiff.Tensor;

/** The embedding network's inputs for each Gaussian, scaled to about the range from -1 to 1. Immutable. */
final class EmbeddingInputs {
    static final int SIZE = 16;

    /** {@link #SIZE} for each Gaussian: position (3), shape (7), size, opacity (2) and colour (3). */
    final float[] values;

    EmbeddingInputs(Gaussians gaussians) {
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
            float fraction = own[covariance + term] / trace;
            boolean onDiagonal = term == 0 || term == 3 || term == 5;
            values[at++] = onDiagonal ? 2 * fraction - 0.67f : 3 * fraction;
            squares += (onDiagonal ? 1 : 2) * fraction * fraction;
        }
        // The sum of squares is 1/3 for a ball, 1/2 for a disc, and 1 for a needle.
        values[at++] = 3 * squares - 2;
        values[at++] = Scalars.clamp((float) StrictMath.log(Math.sqrt(trace) / gaussians.radius()) / 2 + 2.5f, -3, 3);
        values[at++] = own[from + Gaussians.REACH_SQUARED] / 4 - 2;
        values[at++] = 2 * Ellipsoid.alphaAt(0, own[from + Gaussians.REACH_SQUARED]) - 1;
        for (int channel = 0; channel < 3; channel++) {
            values[at++] = 2 * Math.min(2, own[from + Gaussians.COLOR + channel]) - 1;
        }
    }

    /** Copies the inputs of {@code count} Gaussians into a tensor, from a row on. */
    void copy(int firstGaussian, int count, Tensor target, int row) {
        System.arraycopy(values, firstGaussian * SIZE, target.values, row * SIZE, count * SIZE);
    }
}
