package org.niftrace.visibility.internal.training;

import org.niftrace.visibility.internal.network.NetworkShape;

/**
 * All that decides what a training gives.
 *
 * @param viewpoints from which each scene's ground truth is sampled
 * @param alpha see {@link VisibilityLoss}
 * @param repulsion likewise
 */
public record TrainingConfig(
        NetworkShape shape, int scenes, int viewpoints, int steps, float alpha, float repulsion, long seed) {
    /** What decides the examples, in words. */
    String examples() {
        return shape.froxels() + " froxels, " + viewpoints + " viewpoints and seed " + seed;
    }

    /** What decides the rest. */
    String lessons() {
        return examples() + ", " + scenes + " scenes, " + steps + " steps, interleaving " + shape.interleave()
                + ", alpha " + alpha + ", repulsion " + repulsion + (shape.guided() ? "" : ", unguided");
    }
}
