package org.niftrace.api;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.io.WorkFolders;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.denoise.Denoising;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.render.RenderResult;

/** A rendered frame: its image, its {@link Aov} layers and its statistics. Immutable. */
public final class Rendering {
    private final RenderResult result;

    private Rendering(RenderResult result) {
        this.result = result;
    }

    static Rendering finish(RenderResult samples, Workers workers, ProgressListener listener) {
        try {
            return new Rendering(samples.finished(workers, listener));
        } catch (CancellationException cancelled) {
            throw cancelled;
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw new UnfinishedRenderException(new Rendering(samples), failure);
        }
    }

    /**
     * Combines the EXR files of renders with a {@link RenderSettings.Builder#sampleRange}. If they hold all samples,
     * the result is the whole render up to rounding. If not, it is a part again, and the listener gets a warning.
     *
     * @throws BadInputException if a file is no such part, if two are of different scenes or settings, or if two
     *     overlap
     */
    public static Rendering merge(List<Path> parts, ProgressListener listener) {
        return merge(parts, Denoiser.AUTO, listener);
    }

    /**
     * As {@link #merge(List, ProgressListener)}, with a denoiser of choice. {@link Denoiser#AUTO} takes the one that the
     * first part's settings named, if they named one.
     *
     * @throws BadInputException also if the denoiser is not installed, or the parts were rendered without denoising
     */
    public static Rendering merge(List<Path> parts, Denoiser denoiser, ProgressListener listener) {
        Checks.require(!parts.isEmpty(), "there are no parts to merge");
        denoiser.requireInstalled();
        RenderResult merged = RenderResult.merge(parts, denoiser.kind(), listener);
        Denoising.require(merged.options().get(FrameOptions.DENOISER));
        try (Workers workers = new Workers(Workers.availableThreads())) {
            return finish(merged, workers, listener);
        }
    }

    /** The linear RGB radiance of each pixel, without tone mapping. A transparent background is black. */
    public Image image() {
        return picture().color();
    }

    /** The {@link #image}, with alpha if the background is transparent. */
    public Picture picture() {
        return result.picture();
    }

    /** What a PNG file would hold. */
    public Picture picture(ToneMapping toneMapping) {
        return result.toneMapped(toneMapping);
    }

    /** In 8-bit sRGB, as {@link #save(Path)} would write it to a PNG file. */
    public BufferedImage toBufferedImage() {
        return picture(ToneMapping.automatic(ToneMapping.Curve.NONE)).toBufferedImage();
    }

    /** The layers that its settings asked for. */
    public Set<Aov> aovs() {
        return Aov.of(result.options().get(FrameOptions.LAYERS));
    }

    /** One of its {@link #aovs}. A scalar layer is repeated in all three channels. */
    public Image layer(Aov aov) {
        Checks.require(aovs().contains(aov), "the settings did not ask for the layer " + aov.label());
        return result.film().image(aov.layer().channels());
    }

    /**
     * The stops that bring it into a display's range, which {@link ToneMapping#automatic} applies. They are 0 unless its
     * scene has {@link Scene#autoExposure} and it is mostly white. All frames of an animation have the same.
     */
    public float automaticExposure() {
        return result.exposure().stopsFor(result.film());
    }

    /** Saves without a curve. PNG and JPEG get the {@link #automaticExposure}. */
    public void save(Path file) {
        save(file, ToneMapping.automatic(ToneMapping.Curve.NONE));
    }

    /**
     * Saves as {@link Picture#save} does. PNG and JPEG are tone-mapped, and the linear formats stay untouched. Only EXR
     * holds the layers, and what {@link #merge} needs.
     */
    public void save(Path file, ToneMapping toneMapping) {
        switch (FileKind.of(file)) {
            case LAYERED_IMAGE -> result.writeExr(file);
            case LINEAR_IMAGE -> image().save(file);
            default -> picture(toneMapping).save(file);
        }
    }

    /**
     * Saves the picture, or else rescues the samples and rethrows the failure. The rescue tries the file's folder, the
     * temporary folder and the cache: first as EXR, and then as PFM, whose writer needs less.
     */
    Rendering saveOrRescue(Path file, ToneMapping toneMapping, ProgressListener listener) {
        try {
            save(file, toneMapping);
            return this;
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            String stem = "niftrace-samples-"
                    + Long.toHexString(ThreadLocalRandom.current().nextLong());
            Stream.of(stem + ".exr", stem + ".pfm")
                    .flatMap(name -> Stream.of(
                            file.resolveSibling(name),
                            WorkFolders.temporary().resolve(name),
                            WorkFolders.cache().resolve(name)))
                    .filter(this::trySave)
                    .findFirst()
                    .ifPresent(other -> listener.warning(file + " could not be saved, so its samples are in " + other));
            throw failure;
        }
    }

    private boolean trySave(Path file) {
        try {
            save(file);
            return true;
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            return false;
        }
    }

    /** The samples per pixel. If the render stopped early, some pixels may have more. With a noise threshold, it is the most that a pixel may have. */
    public int samples() {
        return result.samples();
    }

    /** The samples that a pixel got, as the mean of all pixels. */
    public double meanSamples() {
        return result.meanSamples();
    }

    /** The denoiser that filtered it, which is never {@link Denoiser#AUTO}; empty if none did. */
    public Optional<Denoiser> denoiser() {
        return Optional.ofNullable(result.denoiser()).map(Denoiser::of);
    }

    /** False if it lacks samples that were asked for, because it stopped early or because parts are missing. */
    public boolean isComplete() {
        return result.complete();
    }

    /** The whole frame's time, without loading, training or building. */
    public Duration renderTime() {
        return result.time();
    }

    /** The part of {@link #renderTime} that went into rasterizing. */
    public Duration rasterTime() {
        return result.figures().rasterTime();
    }

    /** The camera, bounce and shadow rays that it took. */
    public long rays() {
        return result.figures().rays();
    }

    /** The triangles left after culling, as the mean of the rasterizer's passes. */
    public long trianglesDrawn() {
        return result.figures().trianglesDrawn();
    }

    /** As {@link #trianglesDrawn}, for Gaussian splats. */
    public long splatsDrawn() {
        return result.figures().splatsDrawn();
    }
}
