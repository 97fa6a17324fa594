package org.niftrace.wavefront.internal.film;

import java.util.EnumMap;
import java.util.Map;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Vector3Array;

/**
 * Filters a resolved film's noise. {@link FilmChannel#INDIRECT} light is noisy and smooth, and the rest has sharp shadows and
 * reflections, so each gets a {@link LocalFit} of its own. Both work on the light that arrives, the colour over the
 * albedo, so that textures stay sharp.
 */
public final class Denoiser {
    private static final String TASK = "Denoising";
    /**
     * The windows were tuned at this many samples. With more they shrink, and with fewer they trust brightness less.
     */
    private static final double TUNED_SAMPLES = 16;

    /** Keeps the division finite on black surfaces. */
    private static final float ALBEDO_FLOOR = 0.05f;
    /** With fewer samples, a pixel's noise is judged by its neighbours. */
    private static final int MIN_SAMPLES = 4;
    /** Samples that all agree are taken to have this much relative variance, so that rounding decides nothing. */
    private static final float MIN_VARIANCE = 1e-3f;
    /** No pixel counts as brighter, so that its square is a float. */
    private static final float MAX_BRIGHTNESS = 0x1p50f;

    /** A tile is as wide as the picture, and has about this many pixels or this many rows. */
    private static final int TILE_PIXELS = 1 << 19;

    private static final int MIN_TILE_ROWS = 64;

    /** The tile with its margins. */
    private final ResolvedFilm resolved;

    private final LocalFit.Rows rows;
    private final int samples;
    private final Guides guides;

    private Denoiser(ResolvedFilm resolved, LocalFit.Rows rows, int samples) {
        this.resolved = resolved;
        this.rows = rows;
        this.samples = samples;
        guides = new Guides(resolved);
    }

    /** Takes a resolved film with features, of at least so many samples a pixel. Only its colour changes. */
    public static ResolvedFilm apply(ResolvedFilm resolved, int samples, Workers workers, ProgressListener listener) {
        return apply(resolved, samples, Math.max(MIN_TILE_ROWS, TILE_PIXELS / resolved.width()), workers, listener);
    }

    /** The result does not depend on the tiles' height. */
    static ResolvedFilm apply(
            ResolvedFilm resolved, int samples, int tileRows, Workers workers, ProgressListener listener) {
        double noise = Math.sqrt(TUNED_SAMPLES / samples);
        double reach = Math.min(1, Math.sqrt(noise));
        LocalFit.Shape narrow = LocalFit.Shape.of(6 * reach, 1, 0.6 * Math.max(1, noise));
        LocalFit.Shape wide = LocalFit.Shape.of(12 * reach, 0, 3);
        // One more, for the neighbours that a pixel's noise may be judged by.
        int margin = Math.max(narrow.reach(), wide.reach()) + 1;
        Map<FilmChannel, float[]> planes = new EnumMap<>(resolved.planes());
        FilmChannel.COLOR.forEach(
                channel -> planes.put(channel, resolved.plane(channel).clone()));
        ResolvedFilm result = new ResolvedFilm(resolved.width(), resolved.height(), planes);
        listener.progress(TASK, 0, resolved.height());
        for (int top = 0; top < resolved.height(); top += tileRows) {
            int bottom = Math.min(top + tileRows, resolved.height());
            int first = Math.max(0, top - margin);
            ResolvedFilm tile = resolved.rows(first, Math.min(bottom + margin, resolved.height()));
            new Denoiser(tile, new LocalFit.Rows(first, top - first, bottom - first), samples)
                    .filter(narrow, wide, result.planes(FilmChannel.COLOR), workers);
            listener.progress(TASK, bottom, resolved.height());
        }
        return result;
    }

    /** Writes the tile's surfaces into the colours of the whole picture. */
    private void filter(LocalFit.Shape narrow, LocalFit.Shape wide, float[][] target, Workers workers) {
        float[][] color = resolved.planes(FilmChannel.COLOR);
        float[][] indirect = resolved.planes(FilmChannel.INDIRECT);
        Vector3Array fromLights = fit(
                narrow,
                FilmChannel.DIRECT_POWER,
                (channel, pixel) -> color[channel][pixel] - indirect[channel][pixel],
                workers);
        Vector3Array fromSurfaces =
                fit(wide, FilmChannel.INDIRECT_POWER, (channel, pixel) -> indirect[channel][pixel], workers);
        int width = resolved.width();
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            for (int pixel = rows.top() * width; pixel < rows.bottom() * width; pixel++) {
                if (guides.isSurface(pixel)) {
                    target[channel][rows.offset() * width + pixel] =
                            (fromLights.along(channel)[pixel] + fromSurfaces.along(channel)[pixel])
                                    * modulation(channel, pixel);
                }
            }
        }
    }

    private interface Colors {
        float at(int channel, int pixel);
    }

    private Vector3Array fit(LocalFit.Shape shape, FilmChannel powerChannel, Colors colors, Workers workers) {
        float[] power = resolved.plane(powerChannel);
        Vector3Array light = new Vector3Array(power.length);
        float[] brightness = new float[power.length];
        float[] variance = new float[power.length];
        for (int pixel = 0; pixel < power.length; pixel++) {
            float mean = 0;
            for (int channel = 0; channel < Image.CHANNELS; channel++) {
                float value = Scalars.clamp(colors.at(channel, pixel), 0, MAX_BRIGHTNESS);
                light.along(channel)[pixel] = value / modulation(channel, pixel);
                brightness[pixel] += light.along(channel)[pixel];
                mean += value;
            }
            float relative = mean > 0 ? Math.min(power[pixel] / mean, samples) : 1;
            variance[pixel] = brightness[pixel]
                    * brightness[pixel]
                    * Math.max(MIN_VARIANCE, relative * relative - 1)
                    / Math.max(1, samples - 1);
        }
        for (int pixel = 0; samples < MIN_SAMPLES && pixel < power.length; pixel++) {
            variance[pixel] = spreadAround(pixel, brightness);
        }
        return new LocalFit(shape, guides, light, brightness, variance).run(rows, workers);
    }

    /** What the light is divided by before the fit, and multiplied by after it. The sky counts as white. */
    private float modulation(int channel, int pixel) {
        return guides.albedo[channel][pixel] + (1 - guides.alpha[pixel]) + ALBEDO_FLOOR;
    }

    private float spreadAround(int pixel, float[] brightness) {
        float sum = 0;
        for (int row = -1; row <= 1; row++) {
            for (int column = -1; column <= 1; column++) {
                float difference =
                        brightness[guides.nearest(pixel % resolved.width() + column, pixel / resolved.width() + row)]
                                - brightness[pixel];
                sum += difference * difference;
            }
        }
        return sum / (2 * 8);
    }
}
