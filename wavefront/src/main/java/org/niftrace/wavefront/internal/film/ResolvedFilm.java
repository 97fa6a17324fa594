package org.niftrace.wavefront.internal.film;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.image.Image;

/** A film whose sums have become means: the value of each channel at each pixel. Nothing changes its arrays. */
public record ResolvedFilm(int width, int height, Map<FilmChannel, float[]> planes) {
    /** Every pixel must have a sample. The film loses its sums one by one, so that both never lie in memory whole. */
    public static ResolvedFilm of(Film film) {
        return of(film, IntUnaryOperator.identity(), true);
    }

    /**
     * Every pixel must have a sample.
     *
     * @param numbers replaces the id of the instance that each pixel saw
     * @param discardsSums false for a film that goes on taking samples
     */
    public static ResolvedFilm of(Film film, IntUnaryOperator numbers, boolean discardsSums) {
        Map<FilmChannel, float[]> planes = new EnumMap<>(FilmChannel.class);
        for (FilmChannel channel : film.channels()) {
            double[] sums = film.sums(channel);
            double[] weights = film.sums(channel.weight().orElse(channel));
            float[] plane = new float[sums.length];
            for (int pixel = 0; pixel < plane.length; pixel++) {
                plane[pixel] = (float)
                        switch (channel) {
                            case DEPTH -> weights[pixel] > 0 ? sums[pixel] / weights[pixel] : Double.POSITIVE_INFINITY;
                            case GUIDE_RED, GUIDE_GREEN, GUIDE_BLUE, GUIDE_X, GUIDE_Y, GUIDE_Z, GUIDE_DEPTH ->
                                sums[pixel] / weights[pixel];
                            case DIRECT_POWER, INDIRECT_POWER, POWER ->
                                Math.min(Math.sqrt(sums[pixel] / film.count(pixel)), Float.MAX_VALUE);
                            case INSTANCE -> sums[pixel] < 0 ? sums[pixel] : numbers.applyAsInt((int) sums[pixel]);
                            case SAMPLES -> sums[pixel];
                            default -> Math.min(sums[pixel] / film.count(pixel), Float.MAX_VALUE);
                        };
            }
            planes.put(channel, plane);
            // The means of later channels still need the counts.
            if (discardsSums && channel != FilmChannel.SAMPLES) {
                film.discard(channel);
            }
        }
        return new ResolvedFilm(film.width(), film.height(), planes);
    }

    /** Undoes {@link #of} for a resolved film of so many samples, and adds the sums to a film. */
    public void addTo(Film film, int samples, boolean hasEarliestSample) {
        for (FilmChannel channel : film.channels()) {
            double[] sums = film.sums(channel);
            float[] plane = plane(channel);
            float[] weights = plane(channel.weight().orElse(channel));
            for (int pixel = 0; pixel < plane.length; pixel++) {
                double value = plane[pixel];
                sums[pixel] = switch (channel) {
                    case DEPTH, GUIDE_RED, GUIDE_GREEN, GUIDE_BLUE, GUIDE_X, GUIDE_Y, GUIDE_Z, GUIDE_DEPTH ->
                        sums[pixel] + (weights[pixel] > 0 ? value * weights[pixel] * samples : 0);
                    case DIRECT_POWER, INDIRECT_POWER -> sums[pixel] + value * value * samples;
                    case INSTANCE -> hasEarliestSample ? value : sums[pixel];
                    default -> sums[pixel] + value * samples;
                };
            }
        }
    }

    public float[] plane(FilmChannel channel) {
        return Objects.requireNonNull(planes.get(channel));
    }

    public float[][] planes(List<FilmChannel> channels) {
        return channels.stream().map(this::plane).toArray(float[][]::new);
    }

    /** A film that shares all planes with this one but for the colour's, which are copies for a denoiser to fill. */
    public ResolvedFilm withOwnColor() {
        Map<FilmChannel, float[]> shared = new EnumMap<>(planes);
        FilmChannel.COLOR.forEach(channel -> shared.put(channel, plane(channel).clone()));
        return new ResolvedFilm(width, height, shared);
    }

    /** A copy of the rows from {@code top} up to, but without, {@code bottom}. */
    ResolvedFilm rows(int top, int bottom) {
        Map<FilmChannel, float[]> cut = new EnumMap<>(FilmChannel.class);
        planes.forEach((channel, plane) -> cut.put(channel, Arrays.copyOfRange(plane, top * width, bottom * width)));
        return new ResolvedFilm(width, bottom - top, cut);
    }

    /** Three channels as an image, or one as a gray one. */
    public Image image(List<FilmChannel> channels) {
        float[] pixels = new float[width * height * Image.CHANNELS];
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            float[] plane = plane(channels.get(channel % channels.size()));
            for (int pixel = 0; pixel < plane.length; pixel++) {
                pixels[pixel * Image.CHANNELS + channel] = plane[pixel];
            }
        }
        return Image.of(width, height, pixels);
    }
}
