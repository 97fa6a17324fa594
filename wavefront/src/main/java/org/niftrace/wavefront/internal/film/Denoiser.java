package org.niftrace.wavefront.internal.film;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Vector3Array;

/**
 * The built-in denoiser. {@link FilmChannel#EMITTED} light stays as it is. {@link FilmChannel#INDIRECT} light is noisy and
 * smooth, and the rest has sharp shadows and reflections, so each is filtered by itself. Both are divided by the albedo
 * first, so that textures stay sharp.
 *
 * <p>A filter is a series of {@link LocalFit}s with ever wider windows. Each hands on the variance that it has left, so
 * the next smooths only what may still be noise (after Schied et al. 2017).
 */
public final class Denoiser {

    private static final String TASK = "Denoising";

    private static final List<LocalFit.Shape> DIRECT_FITS = List.of(
            new LocalFit.Shape(1, 2, 1, 1.5f), new LocalFit.Shape(2, 2, 1, 1), new LocalFit.Shape(4, 3, 1, 0.5f));

    private static final List<LocalFit.Shape> INDIRECT_FITS =
            List.of(new LocalFit.Shape(1, 2, 0, 6), new LocalFit.Shape(2, 2, 1, 3), new LocalFit.Shape(4, 3, 1, 3));

    /** Keeps the division finite on black surfaces, whose highlights owe nothing to their albedo. */
    private static final float ALBEDO_FLOOR = 0.15f;

    /** With fewer samples, a pixel's noise is judged by its neighbours. */
    private static final int MIN_SAMPLES = 4;

    /** Samples that all agree are taken to have this much relative variance, so that rounding decides nothing. */
    private static final float MIN_VARIANCE = 1e-3f;

    /** No pixel counts as brighter, so that its square is a float. */
    private static final float MAX_BRIGHTNESS = 0x1p50f;

    /** A tile is as wide as the picture, and has about this many pixels or this many rows. */
    private static final int TILE_PIXELS = 1 << 19;

    private static final int MIN_TILE_ROWS = 128;

    /** The tile with its margins. */
    private final ResolvedFilm resolved;

    private final LocalFit.Rows rows;
    private final int samples;
    private final Guides guides;
    private final Workers workers;

    private Denoiser(ResolvedFilm resolved, LocalFit.Rows rows, int samples, Workers workers) {
        this.resolved = resolved;
        this.rows = rows;
        this.samples = samples;
        this.workers = workers;
        guides = new Guides(resolved);
    }

    /** Takes a resolved film with guides, of so many samples a pixel unless it has counted them. Only its colour changes. */
    public static ResolvedFilm apply(ResolvedFilm resolved, int samples, Workers workers, ProgressListener listener) {
        return apply(resolved, samples, Math.max(MIN_TILE_ROWS, TILE_PIXELS / resolved.width()), workers, listener);
    }

    /** The result does not depend on the tiles' height. */
    static ResolvedFilm apply(
            ResolvedFilm resolved, int samples, int tileRows, Workers workers, ProgressListener listener) {
        // Two more, for the neighbours that a pixel's noise is judged by, and whose guides they may take.
        int margin = Math.max(reachOf(DIRECT_FITS), reachOf(INDIRECT_FITS)) + 2;
        ResolvedFilm result = resolved.withOwnColor();
        listener.progress(TASK, 0, resolved.height());
        for (int top = 0; top < resolved.height(); top += tileRows) {
            Progress.checkCancelled(listener);
            int bottom = Math.min(top + tileRows, resolved.height());
            int first = Math.max(0, top - margin);
            ResolvedFilm tile = resolved.rows(first, Math.min(bottom + margin, resolved.height()));
            new Denoiser(tile, new LocalFit.Rows(first, top - first, bottom - first), samples, workers)
                    .filterInto(result.planes(FilmChannel.COLOR));
            listener.progress(TASK, bottom, resolved.height());
        }
        return result;
    }

    /** Writes the tile's surfaces into the colours of the whole picture. */
    private void filterInto(float[][] target) {
        float[][] color = resolved.planes(FilmChannel.COLOR);
        float[][] emitted = resolved.planes(FilmChannel.EMITTED);
        float[][] indirect = resolved.planes(FilmChannel.INDIRECT);
        Vector3Array fromLights = filter(
                DIRECT_FITS,
                demodulate(
                        (channel, pixel) -> color[channel][pixel] - emitted[channel][pixel] - indirect[channel][pixel],
                        FilmChannel.DIRECT_POWER));
        Vector3Array fromSurfaces = filter(
                INDIRECT_FITS, demodulate((channel, pixel) -> indirect[channel][pixel], FilmChannel.INDIRECT_POWER));
        int width = resolved.width();
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            for (int pixel = rows.top() * width; pixel < rows.bottom() * width; pixel++) {
                if (guides.isSurface(pixel)) {
                    float light =
                            fromLights.along(channel)[pixel] + fromSurfaces.along(channel)[pixel];
                    target[channel][rows.offset() * width + pixel] =
                            emitted[channel][pixel] + light * modulation(channel, pixel);
                }
            }
        }
    }

    private Vector3Array filter(List<LocalFit.Shape> fits, NoisyLight noisy) {
        NoisyLight light = noisy;
        for (int index = 0; index < fits.size(); index++) {
            LocalFit.Rows needed = rows.widened(reachOf(fits.subList(index + 1, fits.size())));
            light = new LocalFit(fits.get(index), guides, light).run(needed, workers);
        }
        return light.colors();
    }

    private static int reachOf(List<LocalFit.Shape> fits) {
        return fits.stream().mapToInt(LocalFit.Shape::reach).sum();
    }

    private interface Colors {
        float at(int channel, int pixel);
    }

    private NoisyLight demodulate(Colors colors, FilmChannel powerChannel) {
        float[] power = resolved.plane(powerChannel);
        float[] counts = resolved.planes().get(FilmChannel.SAMPLES);
        Vector3Array light = new Vector3Array(power.length);
        float[] variance = new float[power.length];
        for (int pixel = 0; pixel < power.length; pixel++) {
            float mean = 0;
            float brightness = 0;
            for (int channel = 0; channel < Image.CHANNELS; channel++) {
                float value = Scalars.clamp(colors.at(channel, pixel), 0, MAX_BRIGHTNESS);
                light.along(channel)[pixel] = value / modulation(channel, pixel);
                brightness += light.along(channel)[pixel];
                mean += value;
            }
            float count = counts == null ? samples : counts[pixel];
            float relative = mean > 0 ? Math.min(power[pixel] / mean, count) : 1;
            variance[pixel] =
                    brightness * brightness * Math.max(MIN_VARIANCE, relative * relative - 1) / Math.max(1, count - 1);
        }
        NoisyLight noisy = NoisyLight.of(light, new float[power.length]);
        float[] around = new float[9];
        for (int pixel = 0; pixel < power.length; pixel++) {
            noisy.variance()[pixel] = samples < MIN_SAMPLES
                    ? spreadAround(pixel, noisy.brightness(), around)
                    : Math.max(variance[pixel], upperQuartileAround(pixel, variance, around));
        }
        return noisy;
    }

    /** What the light is divided by before the fits, and multiplied by after them. */
    private float modulation(int channel, int pixel) {
        return guides.albedo[channel][pixel] + ALBEDO_FLOOR;
    }

    /**
     * A pixel that has missed the rare light around it has too low a variance. Unlike the neighbours' mean, their quartile
     * is not raised by one glint, which would then bleed into them.
     */
    private float upperQuartileAround(int pixel, float[] variance, float[] around) {
        gatherAround(pixel, variance, around);
        Arrays.sort(around);
        return around[around.length * 3 / 4];
    }

    private float spreadAround(int pixel, float[] brightness, float[] around) {
        gatherAround(pixel, brightness, around);
        float sum = 0;
        for (float other : around) {
            sum += (other - brightness[pixel]) * (other - brightness[pixel]);
        }
        return sum / (2 * 8);
    }

    /** Copies the values of the 3 by 3 pixels around one. */
    private void gatherAround(int pixel, float[] values, float[] around) {
        for (int index = 0; index < around.length; index++) {
            around[index] =
                    values[guides.nearest(pixel % guides.width + index % 3 - 1, pixel / guides.width + index / 3 - 1)];
        }
    }
}
