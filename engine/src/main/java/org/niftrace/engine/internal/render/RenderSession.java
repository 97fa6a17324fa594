package org.niftrace.engine.internal.render;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.wavefront.internal.FrameLoop;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.Shutter;
import org.niftrace.wavefront.internal.cpu.PilotPass;
import org.niftrace.wavefront.internal.film.Checkpoint;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.RenderKey;
import org.niftrace.wavefront.internal.film.ResolvedFilm;
import org.niftrace.wavefront.internal.film.SampleRange;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders any frame of a {@link RendererState}, as that stands. For one thread at a time. */
public final class RenderSession {
    private final RendererState state;

    /** Automatic cameras by aspect ratio, for a scene without one. Each is computed once for all frames. */
    private final Map<Double, Camera> framings = new HashMap<>();

    private @Nullable Scene framed;
    private boolean hasWarnedOfShutter;
    private @Nullable Rasterizer rasterizer;

    public RenderSession(RendererState state) {
        this.state = state;
        rasterizer = state.visibility().rasterizer();
    }

    /**
     * Renders a frame, without denoising it.
     *
     * @param part the samples to take, or null for all
     * @param observer gets the picture so far from time to time, unless it is null
     */
    public RenderResult render(
            FrameOptions given,
            @Nullable SampleRange part,
            @Nullable Path checkpoint,
            @Nullable Consumer<RenderResult> observer,
            ProgressListener listener) {
        long start = System.nanoTime();
        FrameOptions options = withBackgroundOf(state.scene(), given);
        FrameOptions.Size size = options.get(FrameOptions.SIZE);
        SampleRange range = part != null ? part : new SampleRange(0, options.get(FrameOptions.SAMPLES));
        Film film = new Film(size.width(), size.height(), range, options.channels());
        // A part is denoised by the merge.
        FrameOptions toFinish = part == null ? options : options.with(FrameOptions.DENOISE, false);
        FrameLoop.Figures figures = fill(
                film,
                options,
                part != null,
                checkpoint,
                observer == null ? null : soFar -> observer.accept(resultOf(film, toFinish, soFar, start, false)),
                listener);

        RenderResult result = resultOf(film, toFinish, figures, start, true);
        if (part == null) {
            return result;
        }
        if (!film.isEven()) {
            listener.warning("the part stopped with more samples in some pixels, so it cannot be merged; resume it");
            return result;
        }
        SampleRange taken = new SampleRange(range.first(), film.nextSample());
        return result.with(
                new PartialRender(result.film(), keyOf(options), List.of(taken), options.get(FrameOptions.DENOISER)));
    }

    public static FrameOptions withBackgroundOf(Scene scene, FrameOptions options) {
        return options.with(
                FrameOptions.BACKGROUND,
                TracedScene.isComposited(scene) ? Optional.of(scene.background()) : Optional.empty());
    }

    /** How primary visibility is resolved, or was in the last frame. */
    public RendererConfig.Primary primary() {
        if (rasterizer == null) {
            return RendererConfig.Primary.TRACED;
        }
        return rasterizer instanceof JavaRasterizer ? RendererConfig.Primary.JAVA : RendererConfig.Primary.GL;
    }

    /** The scene's camera at a time, or else the one that frames the scene. */
    public Camera cameraAt(double frame, double aspect, ProgressListener listener) {
        Scene scene = state.scene();
        if (!scene.equals(framed)) {
            framings.clear();
            framed = scene;
        }
        return scene.camera()
                .map(camera -> camera.at(frame))
                .orElseGet(() -> framings.computeIfAbsent(aspect, key -> Framing.of(scene, aspect, listener)));
    }

    private RenderResult resultOf(
            Film film, FrameOptions options, FrameLoop.Figures figures, long start, boolean isLast) {
        double meanSamples = film.meanSamples();
        return new RenderResult(
                ResolvedFilm.of(film, state::sourceInstance, isLast),
                options,
                film.nextSample() - film.range().first(),
                meanSamples,
                film.nextSample() == film.range().end(),
                null,
                Duration.ofNanos(System.nanoTime() - start),
                figures,
                null,
                AutoExposure.OFF);
    }

    private FrameLoop.Figures fill(
            Film film,
            FrameOptions options,
            boolean evenly,
            @Nullable Path checkpointFile,
            @Nullable Consumer<FrameLoop.Figures> observer,
            ProgressListener listener) {
        int frame = options.get(FrameOptions.FRAME);
        double aspect = (double) film.width() / film.height();
        View view = new View(cameraAt(frame, aspect, listener), film.width(), film.height());
        double shutter = shutterOf(options, listener);
        long start = System.nanoTime();
        FrameLoop.Rasterizers rasterizers = rasterizersFor(options, shutter, aspect, listener);
        long predicting = rasterizers == null ? 0 : System.nanoTime() - start;
        try (Checkpoint checkpoint = checkpointFile == null
                ? null
                : new Checkpoint(checkpointFile, keyOf(options).with("samples", film.range()))) {
            if (checkpoint != null) {
                checkpoint.restore(film, listener);
            }
            // A draft has to be quick, and its traced camera rays show the models anyway.
            TracedScene traced = options.get(FrameOptions.DRAFT)
                    ? state.tracedScenes().at(frame)
                    : state.tracedScenes().seenAt(frame, view, listener);
            Shutter blur = time -> {
                double between = withinShot(frame, frame + shutter * (time - 0.5));
                return new Shutter.Moment(
                        state.tracedScenes().at(between, traced.origin),
                        new View(cameraAt(between, aspect, listener), film.width(), film.height()));
            };
            FrameSpec spec = new FrameSpec(
                    view,
                    options.get(FrameOptions.SAMPLES),
                    options.get(FrameOptions.BOUNCES),
                    options.get(FrameOptions.SEED),
                    options.get(FrameOptions.CLAMP),
                    !options.get(FrameOptions.SHARP_CAUSTICS),
                    !options.get(FrameOptions.DRAFT));
            if (PilotPass.canGuide(traced, spec)) {
                state.hardware.noteIfOnGpu(
                        listener, "pilot paths, which find where the light comes from, are traced on the CPU");
            }
            double seconds = FrameOptions.seconds(options.get(FrameOptions.TIME_LIMIT));
            DoubleFunction<FrameLoop.Control> controlFor = limit -> new FrameLoop.Control(
                    limit, options.get(FrameOptions.NOISE_THRESHOLD), evenly, checkpoint, listener, observer);
            Shutter moving = shutter > 0 ? blur : null;
            long begun = System.nanoTime();
            FrameLoop.Figures figures;
            try {
                figures = FrameLoop.run(
                        state.renderer(listener), rasterizers, traced, moving, spec, film, controlFor.apply(seconds));
            } catch (DeviceException failure) {
                state.recoverFrom(failure, listener);
                figures = FrameLoop.run(
                        state.renderer(listener),
                        rasterizersFor(options, shutter, aspect, listener),
                        traced,
                        moving,
                        spec,
                        film,
                        controlFor.apply(seconds - (System.nanoTime() - begun) / 1e9));
            }
            return new FrameLoop.Figures(
                    figures.rasterTime().plusNanos(predicting),
                    figures.trianglesDrawn(),
                    figures.splatsDrawn(),
                    figures.rays());
        }
    }

    private FrameLoop.@Nullable Rasterizers rasterizersFor(
            FrameOptions options, double shutter, double aspect, ProgressListener listener) {
        int frame = options.get(FrameOptions.FRAME);
        // Traced splats would be noise at a draft's few samples.
        FrameLoop.Rasterizers rasterizers = options.get(FrameOptions.DRAFT)
                        && !state.visibility().drawsSplats()
                ? null
                : state.visibility()
                        .rasterizersFor(time -> cameraAt(time, aspect, listener), frame, shutter, aspect, listener);
        rasterizer = rasterizers == null ? null : rasterizers.meshes();
        if (rasterizers == null) {
            state.warnOfSplatModelsInView(listener);
        }
        return rasterizers;
    }

    /** A time in a frame's shutter, held on the frame's own side of each cut of the camera. */
    private double withinShot(int frame, double time) {
        Track<Camera> keys = state.scene().camera().flatMap(Camera::keys).orElse(null);
        for (int cut = frame; keys != null && cut > time; cut--) {
            if (keys.jumpsAt(cut)) {
                return cut;
            }
        }
        for (int cut = frame + 1; keys != null && cut <= time; cut++) {
            if (keys.jumpsAt(cut)) {
                return Math.nextDown((double) cut);
            }
        }
        return time;
    }

    private double shutterOf(FrameOptions options, ProgressListener listener) {
        double shutter = options.get(FrameOptions.SHUTTER);
        boolean animated = state.tracedScenes().isAnimated();
        if (shutter > 0 && !animated && !hasWarnedOfShutter) {
            hasWarnedOfShutter = true;
            listener.warning("nothing is animated, so there is no motion blur");
        }
        return animated ? shutter : 0;
    }

    /** The back end and the rasterizer are left out, because they change only the rounding. */
    private RenderKey keyOf(FrameOptions options) {
        RenderKey frameKey = options.renderKey().with("primary", rasterizer == null ? "traced" : "rasterized");
        return new RenderKey(frameKey.text() + state.key().text());
    }
}
