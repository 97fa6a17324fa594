package org.niftrace.visibility.internal.training;

import java.util.function.IntPredicate;
import org.niftrace.core.internal.Scalars;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * The weighted Dice loss plus the repulsive visibility loss, as the authors of NeuralPVS compute them; the paper's
 * printed formulas swap false positives and negatives.
 *
 * @param alpha the weight of false positives; false negatives have 1 - alpha
 * @param repulsion the weight of the repulsive loss; the Dice loss has 1 - repulsion
 */
record VisibilityLoss(float alpha, float repulsion) {
    /** Logits are clamped to this, since beyond it the sigmoid is too flat for a wrong answer to be corrected. */
    private static final float LOGIT_LIMIT = 8;

    /** Keeps the Dice loss defined when nothing is visible. */
    private static final double SMOOTHING = 1;

    /** Returns the loss of some occupied froxels' logits, and sets their gradients. */
    double apply(Tensor logits, IntPredicate isVisible) {
        float[] probabilities = new float[logits.rows];
        double truePositives = 0;
        double errors = 0;
        double falsePositives = 0;
        for (int row = 0; row < logits.rows; row++) {
            float probability = Scalars.sigmoid(Scalars.clamp(logits.values[row], -LOGIT_LIMIT, LOGIT_LIMIT));
            probabilities[row] = probability;
            if (isVisible.test(row)) {
                truePositives += probability;
                errors += (1 - alpha) * (1 - probability) * (1 - probability);
            } else {
                falsePositives += probability;
                errors += alpha * probability * probability;
            }
        }
        double agreement = 2 * truePositives + SMOOTHING;
        double total = agreement + errors;
        double perFound = -2 * errors / (total * total);
        double perError = agreement / (total * total);
        int occupied = Math.max(1, logits.rows);
        for (int row = 0; row < logits.rows; row++) {
            float probability = probabilities[row];
            boolean visible = isVisible.test(row);
            double dice = visible
                    ? perFound - perError * 2 * (1 - alpha) * (1 - probability)
                    : perError * 2 * alpha * probability;
            double slope = (1 - repulsion) * dice + (visible ? -1.0 : 1.0) * repulsion / occupied;
            boolean isSettled = (visible ? logits.values[row] : -logits.values[row]) > LOGIT_LIMIT;
            logits.gradients()[row] = isSettled ? 0 : (float) slope * probability * (1 - probability);
        }
        return (1 - repulsion) * errors / total + repulsion * (1 - (truePositives - falsePositives) / occupied);
    }
}
