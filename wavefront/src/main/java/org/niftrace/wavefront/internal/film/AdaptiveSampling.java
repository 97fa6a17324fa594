package org.niftrace.wavefront.internal.film;

import java.util.stream.Stream;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Scalars;

/**
 * Decides which pixels need no more samples for now. The decision depends on nothing but the film's sums, so it is the
 * same on any number of threads and after a resume. A stopped pixel goes on again if a neighbour turns out noisy.
 */
public final class AdaptiveSampling {

    /** Fewer samples tell too little about the variance. */
    private static final int MIN_SAMPLES = 32;

    /** A pixel goes on while one this near is noisy, since it may yet see the rare light that the other saw. */
    private static final int RADIUS = 2;

    /** The same for a pixel that has seen no light at all, and so knows nothing of its own error. */
    private static final int BLACK_RADIUS = 8;

    /** The error of a darker pixel is taken relative to this radiance, or it would never stop. */
    private static final double DARK = 0.01;

    /** A dim picture will be exposed up, so dark is at most this share of its mean. */
    private static final double DARK_SHARE_OF_MEAN = 0.1;

    private final Film film;
    private final float threshold;

    /** The threshold is a relative standard error. The film must be adaptive. */
    public AdaptiveSampling(Film film, float threshold) {
        this.film = film;
        this.threshold = threshold;
    }

    /** No pixel stops with fewer. An edge that n samples have all missed may still cover about 1 / 2n of the pixel. */
    public int minSamples() {
        return (int) Math.max(MIN_SAMPLES, 0.5 / threshold);
    }

    /** Stops pixels or lets them go on, and returns whether any goes on. All must be at the same sample. */
    public boolean decide() {
        int pixels = film.width() * film.height();
        double[][] colors = Stream.concat(
                        FilmChannel.COLOR.stream(),
                        Stream.of(FilmChannel.CATCHER_LIGHT).filter(film.channels()::contains))
                .map(film::sums)
                .toArray(double[][]::new);
        double[] powers = film.sums(FilmChannel.POWER);
        double[] counts = film.sums(FilmChannel.SAMPLES);
        double total = 0;
        for (int pixel = 0; pixel < pixels; pixel++) {
            total += sum(colors, pixel) / counts[pixel];
        }
        double dark = Math.min(Image.CHANNELS * DARK, DARK_SHARE_OF_MEAN * total / pixels);

        byte[] distances = new byte[pixels];
        for (int pixel = 0; pixel < pixels; pixel++) {
            double mean = sum(colors, pixel) / counts[pixel];
            double varianceOfMean = (powers[pixel] / counts[pixel] - mean * mean) / (counts[pixel] - 1);
            double allowed = threshold * Math.max(mean, dark);
            distances[pixel] = (byte) (varianceOfMean > allowed * allowed ? 0 : BLACK_RADIUS + 1);
        }
        spread(distances, 1);
        spread(distances, -1);
        for (int pixel = 0; pixel < pixels; pixel++) {
            film.stopped.set(pixel, distances[pixel] > (sum(colors, pixel) > 0 ? RADIUS : BLACK_RADIUS));
        }
        return film.stopped.cardinality() < pixels;
    }

    /** One of the two sweeps of a chessboard distance transform, forwards for a step of 1 and backwards for -1. */
    private void spread(byte[] distances, int step) {
        int width = film.width();
        int height = film.height();
        for (int y = step > 0 ? 0 : height - 1; y >= 0 && y < height; y += step) {
            for (int x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
                int rowBefore = Scalars.clamp(y - step, 0, height - 1) * width;
                int nearest = distances[y * width + Scalars.clamp(x - step, 0, width - 1)];
                for (int column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
                    nearest = Math.min(nearest, distances[rowBefore + column]);
                }
                distances[y * width + x] = (byte) Math.min(distances[y * width + x], nearest + 1);
            }
        }
    }

    private static double sum(double[][] colors, int pixel) {
        double sum = 0;
        for (double[] color : colors) {
            sum += color[pixel];
        }
        return sum;
    }
}
