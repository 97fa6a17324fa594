package org.niftrace.visibility.internal.training;

import java.util.function.IntPredicate;
import org.niftrace.core.internal.Scalars;
import org.niftrace.visibility.internal.autodiff.Tensor;

/**
 * The weighted Dice loss with the repulsive visibility loss, as the paper's authors compute them; its printed formulas
 * swap false positives and negatives.
 *
 * @param alpha what a false positive costs, where a false negative costs the rest of 1
 * @param repulsion the weight of the repulsive loss, where the Dice loss has the rest of 1
 */
record VisibilityLoss(float alpha, float repulsion) {
    /** Beyond this, a sigmoid is so flat that a wrong answer would never be mended. */
    private static final float LOGIT_LIMIT = 8;

    /** Keeps the Dice loss defined when nothing is visible. */
    private static final double SMOOTHING = 1;

    /** Returns the loss of some occupied froxels' logits, and sets their gradients. */
    double apply(Tensor logits, IntPredicate isVisible) {
        float[] chances = new float[logits.rows];
        double found = 0;
        double errors = 0;
        double misplaced = 0;
        for (int row = 0; row < logits.rows; row++) {
            float chance = Scalars.sigmoid(Scalars.clamp(logits.values[row], -LOGIT_LIMIT, LOGIT_LIMIT));
            chances[row] = chance;
            if (isVisible.test(row)) {
                found += chance;
                errors += (1 - alpha) * (1 - chance) * (1 - chance);
            } else {
                misplaced += chance;
                errors += alpha * chance * chance;
            }
        }
        double agreement = 2 * found + SMOOTHING;
        double total = agreement + errors;
        double perFound = -2 * errors / (total * total);
        double perError = agreement / (total * total);
        int occupied = Math.max(1, logits.rows);
        for (int row = 0; row < logits.rows; row++) {
            float chance = chances[row];
            boolean visible = isVisible.test(row);
            double dice =
                    visible ? perFound - perError * 2 * (1 - alpha) * (1 - chance) : perError * 2 * alpha * chance;
            double slope = (1 - repulsion) * dice + (visible ? -1.0 : 1.0) * repulsion / occupied;
            boolean isSettled = (visible ? logits.values[row] : -logits.values[row]) > LOGIT_LIMIT;
            logits.gradients()[row] = isSettled ? 0 : (float) slope * chance * (1 - chance);
        }
        return (1 - repulsion) * errors / total + repulsion * (1 - (found - misplaced) / occupied);
    }
}
