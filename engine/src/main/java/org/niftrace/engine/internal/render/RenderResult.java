package org.niftrace.engine.internal.render;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Background;
import org.niftrace.engine.internal.denoise.Denoising;
import org.niftrace.engine.internal.options.AovLayer;
import org.niftrace.engine.internal.options.DenoiserKind;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.formats.internal.image.ExrContent;
import org.niftrace.wavefront.internal.FrameLoop;
import org.niftrace.wavefront.internal.film.Compositor;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.ResolvedFilm;

/**
 * A rendered frame, with its timing and statistics.
 *
 * @param samples the number of samples that every pixel has, unless adaptive sampling stopped it
 * @param part null unless it can be merged with others
 * @param denoiser the one that has filtered the film, if any
 */
public record RenderResult(
        ResolvedFilm film,
        FrameOptions options,
        int samples,
        double meanSamples,
        boolean complete,
        @Nullable PartialRender part,
        Duration time,
        FrameLoop.Figures figures,
        @Nullable DenoiserKind denoiser,
        AutoExposure exposure) {
    /** The same, with a way to find its exposure that its part carries to the merge. */
    public RenderResult with(AutoExposure changed) {
        PartialRender marked = part == null ? null : part.with(changed);
        return new RenderResult(
                film, options, samples, meanSamples, complete, marked, time, figures, denoiser, changed);
    }

    /** For a picture on the way, which another process would take too long to denoise. */
    public RenderResult asPreview() {
        FrameOptions quick =
                options.get(FrameOptions.DENOISE) ? options.with(FrameOptions.DENOISER, DenoiserKind.BUILTIN) : options;
        return new RenderResult(film, quick, samples, meanSamples, complete, part, time, figures, denoiser, exposure);
    }

    RenderResult with(PartialRender mergeable) {
        return new RenderResult(
                film, options, samples, meanSamples, complete, mergeable, time, figures, denoiser, exposure);
    }

    /** Adds up parts. If some samples are still missing, the result is a part again. It is not denoised yet. */
    public static RenderResult merge(List<Path> files, DenoiserKind denoiser, ProgressListener listener) {
        PartialRender merged = PartialRender.merge(files, listener);
        FrameOptions options = FrameOptions.of(merged.renderKey());
        if (denoiser != DenoiserKind.AUTO && !options.get(FrameOptions.DENOISE)) {
            throw new BadInputException(
                    files.get(0), "this part lacks what a denoiser needs; render the parts with --denoise");
        }
        options = options.with(FrameOptions.DENOISER, denoiser == DenoiserKind.AUTO ? merged.denoiser() : denoiser);
        boolean complete = merged.samples() >= options.get(FrameOptions.SAMPLES);
        if (!complete) {
            listener.warning("the parts hold only " + merged.samples() + " of " + options.get(FrameOptions.SAMPLES)
                    + " samples");
            options = options.with(FrameOptions.DENOISE, false);
        }
        return new RenderResult(
                merged.resolved(),
                options,
                merged.samples(),
                merged.samples(),
                complete,
                complete ? null : merged,
                Duration.ZERO,
                FrameLoop.Figures.NONE,
                null,
                merged.exposure());
    }

    /** Applies the denoiser if the options ask for it. */
    public RenderResult finished(Workers workers, ProgressListener listener) {
        if (!options.get(FrameOptions.DENOISE)) {
            return this;
        }
        long start = System.nanoTime();
        Denoising.Result denoised =
                Denoising.apply(options.get(FrameOptions.DENOISER), film, samples, workers, listener);
        ResolvedFilm filtered = options.get(FrameOptions.BACKGROUND).isPresent()
                ? Compositor.withDenoisedShadows(denoised.film(), samples, workers, listener)
                : denoised.film();
        // A merge reports no time.
        Duration total = time.isZero() ? time : time.plusNanos(System.nanoTime() - start);
        return new RenderResult(
                filtered, options, samples, meanSamples, complete, part, total, figures, denoised.denoiser(), exposure);
    }

    /** The colour in front of its background. */
    public Picture picture() {
        return pictureOver(options.get(FrameOptions.BACKGROUND)).withAutomaticExposure(exposure.stopsFor(film));
    }

    /** An automatic exposure makes up for the units of the lights, so it leaves a background's colour as it is. */
    public Picture toneMapped(ToneMapping toneMapping) {
        ToneMapping fixed = toneMapping.resolve(exposure.stopsFor(film));
        float gain = (float) Math.pow(2, toneMapping.exposure() - fixed.exposure());
        return pictureOver(options.get(FrameOptions.BACKGROUND)
                        .map(background -> new Background(
                                background.kind(), background.color().times(gain))))
                .toneMapped(fixed);
    }

    private Picture pictureOver(Optional<Background> background) {
        return background
                .map(behind -> Compositor.apply(film, behind))
                .orElseGet(() -> Picture.of(film.image(FilmChannel.COLOR)));
    }

    /** Writes the colour and the requested layers or, for a mergeable part, every film channel. */
    public void writeExr(Path file) {
        if (part != null) {
            part.write(file);
            return;
        }
        ExrContent content = ExrContent.of(picture());
        for (AovLayer layer : options.get(FrameOptions.LAYERS)) {
            layer.channels().forEach(channel -> content.channels().put(channel.label, film.plane(channel)));
        }
        content.write(file);
    }
}
