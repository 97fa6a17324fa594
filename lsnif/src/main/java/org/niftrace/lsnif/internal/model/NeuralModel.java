package org.niftrace.lsnif.internal.model;

import org.niftrace.lsnif.ModelAccuracy;

/**
 * What a {@code .nif} file holds: neural geometry, and what was measured about it.
 *
 * @param triangles how many triangles or splats it stands for
 * @param surfaceError how far from the true surface most predicted hits lie at worst, in object space
 * @param porous whether it has detail finer than its grid, such as hair, or blended alpha, so that it blocks the right
 *     share of light only if each ray draws its own threshold
 */
public record NeuralModel(
        NeuralGeometry geometry, int triangles, ModelAccuracy accuracy, float surfaceError, boolean porous) {
    /**
     * How far apart, in object space, a predicted hit and another point must be for their order to count. A porous
     * model has no surface to keep clear of, and moving its hits only brightens it.
     */
    public float clearance() {
        return porous ? 0 : surfaceError;
    }
}
