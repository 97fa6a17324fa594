package org.niftrace.visibility.internal.training;

import org.niftrace.visibility.internal.network.NetworkShape;

/**
 * All the settings that determine a trained network.
 *
 * @param viewpoints how many sample each scene's ground truth
 * @param alpha see {@link VisibilityLoss}
 * @param repulsion likewise
 */
public record TrainingConfig(
        NetworkShape shape, int scenes, int viewpoints, int steps, float alpha, float repulsion, long seed) {
    /** The settings that determine the examples. Checkpoints store this text and compare it on resuming. */
    String examples() {
        return shape.froxels() + " froxels, " + viewpoints + " viewpoints and seed " + seed;
    }

    /** The same for all settings, which determine the optimizer's state. */
    String allSettings() {
        return examples() + ", " + scenes + " scenes, " + steps + " steps, interleaving " + shape.interleave()
                + ", alpha " + alpha + ", repulsion " + repulsion + (shape.guided() ? "" : ", unguided");
    }
}
