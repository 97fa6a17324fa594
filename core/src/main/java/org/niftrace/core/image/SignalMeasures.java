package org.niftrace.core.image;

import java.util.function.ToDoubleBiFunction;
import org.niftrace.core.internal.image.Srgb;

/** PSNR and SSIM, both taken on the sRGB-encoded values that a display receives and averaged over the channels. */
final class SignalMeasures {
    private static final Kernel WINDOW = Kernel.gaussian(1.5, 5);

    // SSIM's constants C1 and C2, which keep its quotients stable in dark and in flat regions.
    private static final double MEAN_FLOOR = 0.01 * 0.01;
    private static final double VARIANCE_FLOOR = 0.03 * 0.03;

    private SignalMeasures() {}

    static double psnr(Image reference, Image test) {
        return -10 * Math.log10(meanOverChannels(reference, test, SignalMeasures::meanSquaredError));
    }

    /**
     * From Wang, Bovik, Sheikh and Simoncelli, "Image Quality Assessment: From Error Visibility to Structural
     * Similarity", 2004.
     */
    static double ssim(Image reference, Image test) {
        return meanOverChannels(reference, test, SignalMeasures::meanSimilarity);
    }

    private static double meanOverChannels(Image reference, Image test, ToDoubleBiFunction<Plane, Plane> measure) {
        double sum = 0;
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            sum += measure.applyAsDouble(encoded(reference, channel), encoded(test, channel));
        }
        return sum / Image.CHANNELS;
    }

    private static Plane encoded(Image image, int channel) {
        return Plane.displayed(image, channel).map(value -> Srgb.encode((float) value));
    }

    private static double meanSquaredError(Plane reference, Plane test) {
        return reference
                .combine(test, (first, second) -> (first - second) * (first - second))
                .mean(0);
    }

    private static double meanSimilarity(Plane reference, Plane test) {
        Plane referenceMeans = localMean(reference);
        Plane testMeans = localMean(test);
        Plane products = localMean(reference.combine(test, (first, second) -> 2 * first * second));
        Plane squares = localMean(reference.combine(test, (first, second) -> first * first + second * second));
        Plane similarity = reference.generate(pixel -> {
            double first = referenceMeans.get(pixel);
            double second = testMeans.get(pixel);
            double productOfMeans = 2 * first * second;
            double squaresOfMeans = first * first + second * second;
            double twiceCovariance = products.get(pixel) - productOfMeans;
            double variances = squares.get(pixel) - squaresOfMeans;
            return (productOfMeans + MEAN_FLOOR)
                    / (squaresOfMeans + MEAN_FLOOR)
                    * (twiceCovariance + VARIANCE_FLOOR)
                    / (variances + VARIANCE_FLOOR);
        });
        // Only windows that lie wholly inside count, unless the picture is too small to have one.
        boolean windowFits = Math.min(reference.width(), reference.height()) > 2 * WINDOW.radius();
        return similarity.mean(windowFits ? WINDOW.radius() : 0);
    }

    private static Plane localMean(Plane plane) {
        return plane.filter(WINDOW, WINDOW);
    }
}
