package org.niftrace.core.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.niftrace.core.testing.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.core.internal.image.Srgb;

class ImageComparisonTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 10, 11, 40})
    void equalImagesHaveNoError(int side) {
        Image stripes = stripes(side, 0.1f, 0.8f);
        ImageComparison comparison = ImageComparison.of(stripes, stripes);
        assertThat(comparison.flip()).isZero();
        assertThat(comparison.psnr()).isInfinite();
        assertThat(comparison.ssim()).isCloseTo(1, within(1e-6));
        assertThat(comparison.errorMap().toArray()).containsOnly(0);
    }

    @Test
    void flatImagesFollowTheFormulas() {
        ImageComparison comparison = ImageComparison.of(stripes(16, 0.5f, 0.5f), stripes(16, 0.6f, 0.6f));
        assertThat(comparison.psnr()).isCloseTo(20, within(1e-4));
        assertThat(comparison.ssim()).isCloseTo((2 * 0.5 * 0.6 + 1e-4) / (0.25 + 0.36 + 1e-4), within(2e-4));
    }

    @Test
    void invertedStructureHasNegativeSimilarity() {
        double variance = 0.25 * 0.25;
        assertThat(ImageComparison.of(stripes(32, 0.25f, 0.75f), stripes(32, 0.75f, 0.25f))
                        .ssim())
                .isCloseTo((9e-4 - 2 * variance) / (9e-4 + 2 * variance), within(1e-4));
    }

    @Test
    void greenAgainstBlueIsTheLargestError() {
        ImageComparison comparison =
                ImageComparison.of(Image.of(1, 1, new float[] {0, 1, 0}), Image.of(1, 1, new float[] {0, 0, 1}));
        assertThat(comparison.flip()).isCloseTo(1, within(1e-5));
        assertThat(comparison.errorMap().get(0, 0, 1)).isCloseTo(1, within(1e-3f));
    }

    @Test
    void valuesBeyondTheDisplayDoNotCount() {
        ImageComparison comparison = ImageComparison.of(stripes(12, 0, 1), stripes(12, -3, 7));
        assertThat(comparison.flip()).isZero();
        assertThat(comparison.psnr()).isInfinite();
    }

    @Test
    void refusesImagesThatCannotBeCompared() {
        assertRefused(
                () -> ImageComparison.of(stripes(2, 0, 1), stripes(3, 0, 1)), "the reference is 2x2 and the test 3x3");
        assertRefused(
                () -> ImageComparison.of(stripes(2, 0, 1), stripes(2, 0, Float.NaN)),
                "the test image has NaN at pixel (1, 0)");
    }

    /** Gray columns that alternate between two sRGB-encoded levels. */
    private static Image stripes(int side, float even, float odd) {
        float[] pixels = new float[side * side * Image.CHANNELS];
        for (int index = 0; index < pixels.length; index++) {
            pixels[index] = Srgb.decode(index / Image.CHANNELS % side % 2 == 0 ? even : odd);
        }
        return Image.of(side, side, pixels);
    }
}
