package org.niftrace.core.image;

/**
 * LDR-FLIP: how much a viewer notices when flipping between two pictures. From Andersson, Nilsson, Akenine-Möller,
 * Oskarsson, Åström and Fairchild, "FLIP: A Difference Evaluator for Alternating Images", 2020.
 */
final class Flip {
    /** A 4K monitor 0.7 m wide, seen from 0.7 m. */
    static final double PIXELS_PER_DEGREE = 67;

    private Flip() {}

    /** Each pixel's error, from 0 to 1. A difference in edges or points amplifies the difference in colour. */
    static float[] errors(Image reference, Image test) {
        OpponentImage first = OpponentImage.of(reference);
        OpponentImage second = OpponentImage.of(test);
        Plane features = FlipFeatures.difference(first.luminance(), second.luminance());
        return FlipColors.difference(first, second)
                .combine(features, (color, feature) -> Math.pow(color, 1 - feature))
                .values();
    }
}
