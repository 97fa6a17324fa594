package org.niftrace.core.image;

import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;

/**
 * How far a test image is from a reference, as a display shows them: values are clamped to 0 to 1 first. Each
 * measure is computed when it is asked for. Threads may share a comparison.
 */
public final class ImageComparison {
    private final Image reference;
    private final Image test;
    private float @Nullable [] flipErrors;

    private ImageComparison(Image reference, Image test) {
        this.reference = reference;
        this.test = test;
    }

    /**
     * Pairs two images.
     *
     * @throws BadInputException if their sizes differ, or a pixel is infinite or not a number
     */
    public static ImageComparison of(Image reference, Image test) {
        if (reference.width() != test.width() || reference.height() != test.height()) {
            throw new BadInputException("the images differ in size: the reference is " + sizeOf(reference)
                    + " and the test " + sizeOf(test));
        }
        requireFinite("reference", reference);
        requireFinite("test", test);
        return new ImageComparison(reference, test);
    }

    /** The mean LDR-FLIP error (Andersson et al. 2020) at 67 pixels per degree: 0 for equal images, 1 at most. */
    public double flip() {
        float[] errors = flipErrors();
        double sum = 0;
        for (float error : errors) {
            sum += error;
        }
        return sum / errors.length;
    }

    /** The peak signal-to-noise ratio of the sRGB-encoded values, in decibels. It is infinite for equal images. */
    public double psnr() {
        return SignalMeasures.psnr(reference, test);
    }

    /**
     * The structural similarity (Wang et al. 2004) of the sRGB-encoded values, in 11x11 Gaussian windows and averaged
     * over red, green and blue: 1 for equal images, and less for others.
     */
    public double ssim() {
        return SignalMeasures.ssim(reference, test);
    }

    /** Each pixel's FLIP error, from black for 0 through purple, red and orange to pale yellow for 1. */
    public Image errorMap() {
        return HeatMap.of(reference.width(), reference.height(), flipErrors());
    }

    private synchronized float[] flipErrors() {
        if (flipErrors == null) {
            flipErrors = Flip.errors(reference, test);
        }
        return flipErrors;
    }

    private static String sizeOf(Image image) {
        return image.width() + "x" + image.height();
    }

    private static void requireFinite(String role, Image image) {
        float[] values = image.toArray();
        for (int index = 0; index < values.length; index++) {
            if (!Float.isFinite(values[index])) {
                int pixel = index / Image.CHANNELS;
                throw new BadInputException(
                        "the " + role + " image has " + values[index] + " at pixel (" + pixel % image.width() + ", "
                                + pixel / image.width() + "); only finite images can be compared");
            }
        }
    }
}
