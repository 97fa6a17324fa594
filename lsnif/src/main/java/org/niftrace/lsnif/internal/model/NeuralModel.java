package org.niftrace.lsnif.internal.model;

import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.lsnif.ModelAccuracy;

/**
 * One trained model: its neural geometry, and what was measured about it.
 *
 * @param triangles how many triangles or splats it replaces
 * @param surfaceError how far from the true surface most predicted hits lie at worst, in object space
 * @param porous whether it has detail finer than its grid, such as hair, or blended alpha, so that it blocks the right
 *     fraction of light only if each ray draws its own threshold
 */
public record NeuralModel(
        NeuralGeometry geometry, int triangles, ModelAccuracy accuracy, float surfaceError, boolean porous) {
    private static final float COSINE_LOBE_MEDIAN_DEGREES = 45;

    public NeuralModel withTriangles(int count) {
        return new NeuralModel(geometry, count, accuracy, surfaceError, porous);
    }

    /**
     * The self-intersection offset in object space: a predicted hit nearer than this to a point may be on either side.
     * It is 0 for a porous model, which has no surface to clear and would only get brighter.
     */
    public float clearance() {
        return porous ? 0 : surfaceError;
    }

    /**
     * Among hairs or leaves, a model can only predict the mean of many normals, which faces the ray and throws too much
     * light back. Adding a random point on a sphere restores their spread; a unit sphere gives a cosine lobe.
     */
    public Vector3f spread(Vector3f normal, int key, Vector3f destination) {
        float spread = Math.min(1, accuracy.normalDegrees() / COSINE_LOBE_MEDIAN_DEGREES);
        Directions.uniformSphere(
                Hashes.toUnit(Hashes.combine(key, 0)), Hashes.toUnit(Hashes.combine(key, 1)), destination);
        return Directions.normalize(destination.mul(spread).add(normal)) ? destination : destination.set(normal);
    }
}
