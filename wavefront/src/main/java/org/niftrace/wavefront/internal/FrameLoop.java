package org.niftrace.wavefront.internal;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.splats.internal.raster.SplatRasterizer;
import org.niftrace.wavefront.internal.film.AdaptiveSampling;
import org.niftrace.wavefront.internal.film.Checkpoint;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Fills a film on any back end, batch by batch and region by region. It can stop after any region, and go on from a film
 * that was stopped: every sample keeps its place and its numbers, so the result is the same.
 */
public final class FrameLoop {
    /** A pass sees through one point of the lens, and at one time, so it stays small until there are this many passes. */
    private static final int LENS_POINTS = 256;

    /** Under a time limit, a sample batch has at most this many times the samples of the one before it. */
    private static final int GROWTH = 8;

    /** An observer sees the film at most this often, and no more often than takes a fifth of the time. */
    private static final double OBSERVED_SECONDS = 0.25;

    private static final int WORK_PER_OBSERVATION = 4;

    /** Only a whole pass covers a pixel evenly, so pixels stop between passes. Adaptive sampling starts with small ones. */
    private static final int EARLY_PASS_SIDE = 4;

    private static final int EARLY_SAMPLES = 128;

    /** Adaptive sampling decides at most once in this many samples. */
    private static final int DECISION_INTERVAL = EARLY_PASS_SIDE * EARLY_PASS_SIDE;

    /**
     * When to stop, and what to save on the way.
     *
     * @param seconds the time limit; infinite for none
     * @param noiseThreshold the relative standard error at which a pixel of an adaptive film stops
     * @param evenly whether it stops only between batches, so that all pixels have the same samples
     * @param observer is shown the film as it fills; null for none
     */
    public record Control(
            double seconds,
            float noiseThreshold,
            boolean evenly,
            @Nullable Checkpoint checkpoint,
            ProgressListener listener,
            @Nullable Consumer<Figures> observer) {
        public static final Control NONE =
                new Control(Double.POSITIVE_INFINITY, 0, false, null, ProgressListener.NONE, null);
    }

    /** What a frame took. The triangles and splats are those that survived culling, as the mean of the batches. */
    public record Figures(Duration rasterTime, long trianglesDrawn, long splatsDrawn, long rays) {
        public static final Figures NONE = new Figures(Duration.ZERO, 0, 0, 0);
    }

    /** What finds the camera's hits, and what blends the splats in front of them if there are any. */
    public record Rasterizers(Rasterizer meshes, @Nullable SplatRasterizer splats) {}

    private final FrameRenderer renderer;
    private final @Nullable Shutter shutter;
    private final @Nullable Rasterizers rasterizers;

    private final FrameSpec frame;
    private final Film film;
    private final Control control;
    private final List<SamplePass> passes;
    private final Progress progress;
    private final long start = System.nanoTime();
    private final double[] passTimes;
    private FrameRenderer.ActiveFrame activeFrame;
    private Shutter.Moment moment;
    private int passOfMoment = -1;
    private Duration earlierRasterTime = Duration.ZERO;
    private long earlierRays;
    private double nextObservation;
    private long trianglesDrawn;
    private long splatsDrawn;
    private int batchCount;

    private FrameLoop(
            FrameRenderer renderer,
            @Nullable Rasterizers rasterizers,
            TracedScene scene,
            @Nullable Shutter shutter,
            FrameSpec frame,
            Film film,
            Control control) {
        this.renderer = renderer;
        this.shutter = shutter;
        this.rasterizers = rasterizers;
        moment = new Shutter.Moment(scene, frame.view());
        this.frame = frame;
        this.film = film;
        this.control = control;
        passes = SamplePass.covering(frame.samples(), this::passSideAt);
        passTimes = shutter == null ? new double[0] : Shutter.timesOf(passes);
        progress = new Progress(control.listener, "Rendering", film.missingSamples());
        activeFrame = renderer.begin(scene, frame, film);
    }

    /** Without rasterizers, the camera's rays are traced. However early it stops, every pixel has a sample. */
    public static Figures run(
            FrameRenderer renderer,
            @Nullable Rasterizers rasterizers,
            TracedScene scene,
            FrameSpec frame,
            Film film,
            Control control) {
        return run(renderer, rasterizers, scene, null, frame, film, control);
    }

    /** With motion blur, unless the shutter is null. The scene is the one at its middle. */
    public static Figures run(
            FrameRenderer renderer,
            @Nullable Rasterizers rasterizers,
            TracedScene scene,
            @Nullable Shutter shutter,
            FrameSpec frame,
            Film film,
            Control control) {
        FrameLoop loop = new FrameLoop(renderer, rasterizers, scene, shutter, frame, film, control);
        try {
            return loop.run();
        } finally {
            loop.activeFrame.close();
        }
    }

    private Figures run() {
        try {
            if (!renderAll()) {
                int first = film.range().first();
                if (film.nextSample() == first) {
                    renderBatch(passOf(first, 0), first + 1, () -> false);
                }
                progress.finish();
            }
        } catch (CancellationException cancelled) {
            saveCheckpoint();
            throw cancelled;
        }
        saveCheckpoint();
        return figures();
    }

    private Figures figures() {
        return new Figures(
                earlierRasterTime.plus(activeFrame.rasterTime()),
                trianglesDrawn / Math.max(1, batchCount),
                splatsDrawn / Math.max(1, batchCount),
                earlierRays + activeFrame.rays());
    }

    /**
     * Returns false if it had to stop. Under a time limit, batches grow only as far as the whole picture can have them.
     */
    private boolean renderAll() {
        double affordable = Double.isFinite(control.seconds) ? 1 : Double.POSITIVE_INFINITY;
        int pass = 0;
        for (int next = film.nextSample(); next < film.range().end(); ) {
            pass = passOf(next, pass);
            if (film.isAdaptive() && hasConvergedBefore(pass, next)) {
                film.advance(frame.view().picture(), film.range().end());
                progress.finish();
                return true;
            }
            int end = Math.min(passes.get(pass).endSample(), film.range().end());
            int count = (int) Math.min(end - next, Math.max(1, affordable));
            if (control.observer != null) {
                // The samples double, so that the whole picture shows soon.
                count = Math.min(count, Math.max(1, next - film.range().first()));
            }
            double before = secondsSoFar();
            if (mustStop() || !renderBatch(pass, next + count, () -> !control.evenly && mustStop())) {
                return false;
            }
            double now = secondsSoFar();
            affordable = Math.min(GROWTH * affordable, count * (control.seconds - now) / (now - before));
            next += count;
        }
        return true;
    }

    /**
     * Lets adaptive sampling decide, if a decision is due at this sample. A film that was stopped within the pass has its
     * decision already.
     */
    private boolean hasConvergedBefore(int pass, int next) {
        AdaptiveSampling adaptive = new AdaptiveSampling(film, control.noiseThreshold);
        boolean isDue = next >= adaptive.minSamples()
                && next == passes.get(pass).firstSample()
                && next / DECISION_INTERVAL > passes.get(pass - 1).firstSample() / DECISION_INTERVAL;
        if (!isDue || !film.isEven()) {
            return false;
        }
        activeFrame.flush();
        return !adaptive.decide();
    }

    /** Brings every pixel up to a sample of a pass, unless it has to stop. */
    private boolean renderBatch(int number, int to, BooleanSupplier mustStop) {
        SamplePass pass = passes.get(number);
        moveToTimeOf(number);
        TracedScene scene = moment.scene();
        View view = viewOf(number);
        CameraRays rays = view.rays(pass, scene.origin);
        Rasterizer.Pass visibility =
                rasterizers == null ? null : rasterizers.meshes.beginAny(scene.world, view, pass, frame.seedKey());
        SplatRasterizer.Pass splats = rasterizers == null || rasterizers.splats == null
                ? null
                : rasterizers.splats.begin(scene.world, view, SplatRasterizer.Observer.NONE);
        for (Region region : regionsOf(pass)) {
            for (Film.Patch patch : film.patchesBefore(to, region)) {
                if (mustStop.getAsBoolean()) {
                    return false;
                }
                SampleBatch batch = new SampleBatch(pass, rays, visibility, splats, patch.nextSample(), to);
                film.unstoppedIn(patch.pixels()).ifPresent(pixels -> activeFrame.render(batch, pixels));
                film.advance(patch.pixels(), to);
                progress.advance((long) patch.pixels().area() * (to - patch.nextSample()));
                if (control.checkpoint != null && control.checkpoint.isDue()) {
                    saveCheckpoint();
                }
                showIfDue();
            }
        }
        trianglesDrawn += visibility == null ? 0 : visibility.trianglesDrawn();
        splatsDrawn += splats == null ? 0 : splats.splatsDrawn();
        batchCount++;
        return true;
    }

    /** Someone who watches also wants to cancel without a wait, so the regions are then smaller. */
    private List<Region> regionsOf(SamplePass pass) {
        return control.observer == null
                ? activeFrame.regions(pass)
                : activeFrame.regions(pass).stream()
                        .flatMap(
                                region -> region
                                        .tiles(Scalars.ceilDiv(region.width(), 2), Scalars.ceilDiv(region.height(), 2))
                                        .stream())
                        .toList();
    }

    private void showIfDue() {
        double now = secondsSoFar();
        if (control.observer == null
                || now < nextObservation
                || !film.hasSampleEverywhere()
                || film.missingSamples() == 0) {
            return;
        }
        activeFrame.flush();
        control.observer.accept(figures());
        nextObservation = secondsSoFar() + Math.max(OBSERVED_SECONDS, WORK_PER_OBSERVATION * (secondsSoFar() - now));
    }

    private void moveToTimeOf(int pass) {
        if (shutter == null || pass == passOfMoment) {
            return;
        }
        Shutter.Moment next = shutter.at(passTimes[pass]);
        if (!next.scene().equals(moment.scene())) {
            activeFrame.flush();
            earlierRasterTime = earlierRasterTime.plus(activeFrame.rasterTime());
            earlierRays += activeFrame.rays();
            activeFrame.close();
            activeFrame = renderer.resume(next.scene(), frame, film);
        }
        moment = next;
        passOfMoment = pass;
    }

    private int passSideAt(int firstSample) {
        if (shutter != null || frame.view().camera().lensRadius() > 0) {
            // An adaptive pixel may stop after any pass, and must have seen enough of the lens by then.
            int samples = film.isAdaptive() ? firstSample : frame.samples();
            return Scalars.clamp((int) Math.sqrt((double) samples / LENS_POINTS), 1, SamplePass.MAX_SIDE);
        }
        return film.isAdaptive() && firstSample < EARLY_SAMPLES ? EARLY_PASS_SIDE : SamplePass.MAX_SIDE;
    }

    private int passOf(int sample, int earliest) {
        int number = earliest;
        while (passes.get(number).endSample() <= sample) {
            number++;
        }
        return number;
    }

    /**
     * Radii by van der Corput's sequence and angles by the golden ratio cover the lens evenly, however many there are.
     */
    private View viewOf(int pass) {
        return moment.view()
                .throughLens(
                        Hashes.toUnit(Integer.reverse(pass) + frame.seedKey()),
                        Hashes.toUnit(pass * Hashes.GOLDEN_RATIO + Hashes.mix(frame.seedKey())));
    }

    private boolean mustStop() {
        return secondsSoFar() >= control.seconds || control.listener.wantsPictureNow();
    }

    private double secondsSoFar() {
        return (System.nanoTime() - start) / 1e9;
    }

    private void saveCheckpoint() {
        activeFrame.flush();
        if (control.checkpoint != null) {
            control.checkpoint.save(film, control.listener);
        }
    }
}
