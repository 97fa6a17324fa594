package org.niftrace.wavefront.internal.film;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Background;

/** Puts a film's colour in front of its background, which the shadow catcher darkens. */
public final class Compositor {
    /** Samples of the lights differ in weight, which raises a shadow's variance by about this factor. */
    private static final float WEIGHT_SPREAD = 2;

    /** Bounced light is noisy also where the catcher gets all of its direct light, or none. */
    private static final float MIN_SHARE_VARIANCE = 0.1f;

    private Compositor() {}

    /** The film must have the {@link FilmChannel#composited} channels. */
    public static Picture apply(ResolvedFilm film, Background background) {
        float[][] color = film.planes(FilmChannel.COLOR);
        float[][] shown = film.planes(FilmChannel.BACKGROUND);
        Rgb tint = background.kind() == Background.Kind.ENVIRONMENT ? Rgb.WHITE : background.color();
        float[] factors = {tint.red(), tint.green(), tint.blue()};
        float[] lit = litShares(film);
        float[] pixels = new float[Image.CHANNELS * lit.length];
        float[] alpha = new float[lit.length];
        for (int pixel = 0; pixel < lit.length; pixel++) {
            float passed = 0;
            for (int channel = 0; channel < Image.CHANNELS; channel++) {
                float share = shown[channel][pixel] * Math.min(lit[pixel], 1);
                pixels[Image.CHANNELS * pixel + channel] = color[channel][pixel] + share * factors[channel];
                passed += share;
            }
            alpha[pixel] = Scalars.clamp(1 - passed / Image.CHANNELS, 0, 1);
        }
        Image image = Image.of(film.width(), film.height(), pixels);
        return background.kind() == Background.Kind.TRANSPARENT ? Picture.of(image, alpha) : Picture.of(image);
    }

    /** The film with the noise of the catcher's shadows filtered. They are denoised as the picture of a flat white floor. */
    public static ResolvedFilm withDenoisedShadows(
            ResolvedFilm film, int samples, Workers workers, ProgressListener listener) {
        float[] unshadowed = film.plane(FilmChannel.CATCHER_UNSHADOWED);
        float[] isCatcher = new float[unshadowed.length];
        boolean any = false;
        for (int pixel = 0; pixel < isCatcher.length; pixel++) {
            isCatcher[pixel] = unshadowed[pixel] > 0 ? 1 : 0;
            any |= unshadowed[pixel] > 0;
        }
        if (!any) {
            return film;
        }
        float[] zero = new float[unshadowed.length];
        float[] lit = litShares(film);
        Map<FilmChannel, float[]> floor = new EnumMap<>(FilmChannel.class);
        FilmChannel.needed(false, true, false).forEach(channel -> floor.put(channel, zero));
        FilmChannel.COLOR.forEach(channel -> floor.put(channel, lit));
        FilmChannel.GUIDE_ALBEDO.forEach(channel -> floor.put(channel, isCatcher));
        List.of(FilmChannel.GUIDE_Y, FilmChannel.GUIDE_DEPTH, FilmChannel.GUIDE_WEIGHT)
                .forEach(channel -> floor.put(channel, isCatcher));
        floor.put(FilmChannel.DIRECT_POWER, powersOf(lit));
        if (film.planes().containsKey(FilmChannel.SAMPLES)) {
            floor.put(FilmChannel.SAMPLES, film.plane(FilmChannel.SAMPLES));
        }
        ResolvedFilm filtered = Denoiser.apply(
                new ResolvedFilm(film.width(), film.height(), floor), samples, workers, Progress.hidden(listener));
        Map<FilmChannel, float[]> planes = new EnumMap<>(film.planes());
        planes.put(FilmChannel.CATCHER_LIGHT, filtered.plane(FilmChannel.RED));
        planes.put(FilmChannel.CATCHER_UNSHADOWED, isCatcher);
        return new ResolvedFilm(film.width(), film.height(), planes);
    }

    /** The film has no second moment of the catcher's light. Each sample is lit or not, so the shares give an estimate of it. */
    private static float[] powersOf(float[] lit) {
        float[] powers = new float[lit.length];
        for (int pixel = 0; pixel < lit.length; pixel++) {
            float share = lit[pixel];
            float variance = WEIGHT_SPREAD * Math.max(share * (1 - share), MIN_SHARE_VARIANCE);
            powers[pixel] = Image.CHANNELS * Scalars.sqrt(share * share + variance);
        }
        return powers;
    }

    /** The share of its light that the catcher gets at each pixel; 1 where it does not show. */
    private static float[] litShares(ResolvedFilm film) {
        float[] light = film.plane(FilmChannel.CATCHER_LIGHT);
        float[] unshadowed = film.plane(FilmChannel.CATCHER_UNSHADOWED);
        float[] shares = new float[light.length];
        for (int pixel = 0; pixel < shares.length; pixel++) {
            shares[pixel] = unshadowed[pixel] > 0 ? Scalars.clamp(light[pixel] / unshadowed[pixel], 0, 2) : 1;
        }
        return shares;
    }
}
