package org.niftrace.engine.internal.render;

import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Track;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.plan.ModelProvider;
import org.niftrace.engine.internal.plan.PlanKey;
import org.niftrace.engine.internal.plan.PlanSummary;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.engine.internal.visibility.CameraVisibility;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.wavefront.internal.FrameLoop;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.Shutter;
import org.niftrace.wavefront.internal.cpu.CpuRenderer;
import org.niftrace.wavefront.internal.film.Checkpoint;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.RenderKey;
import org.niftrace.wavefront.internal.film.ResolvedFilm;
import org.niftrace.wavefront.internal.film.SampleRange;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** A scene with its models, rasterizers and back end, which renders any of its frames. For one thread at a time. */
public final class RenderSession {
    public final Hardware hardware;
    public final FrameRenderer renderer;

    private final PlannedScene plan;
    private final RendererConfig config;
    private final CameraVisibility visibility;
    private final List<PlanSummary.Row> summary;
    private final Timeline timeline;

    /** Whether the planner chose any models. The render key then needs its revision, which the scene digest lacks. */
    private final boolean hasPlannedModels;

    /** Automatic cameras by aspect ratio, for a scene without one. Each is computed once for all frames. */
    private final Map<Double, Camera> framings = new HashMap<>();

    private boolean hasWarnedOfShutter;
    private @Nullable Rasterizer rasterizer;
    private @Nullable RenderKey sceneKey;

    /** Plans the scene, and trains the models that are missing. Closing the resources ends it. */
    public RenderSession(Scene scene, RendererConfig config, Resources resources, ProgressListener listener) {
        this.config = config;
        hardware = resources.own(Hardware.open(config, listener), Hardware::close);
        plan = ScenePlanner.plan(scene, config.neuralThreshold());
        Scene planned = plan.scene();
        visibility = new CameraVisibility(planned, config, hardware, resources, listener);

        if (config.exactGeometry()) {
            PlannedScene.requireWhole(planned, "exact geometry");
        }
        boolean tracesRays = tracesRays(planned, config);
        Map<SceneObject, CompositeModel> models =
                tracesRays ? ModelProvider.forRender(plan, config, hardware, listener) : Map.of();
        summary = PlanSummary.of(plan, models);
        hasPlannedModels = models.keySet().stream()
                .anyMatch(object -> object.model() == null && !new PlanKey(object, config.training(), false).isWhole());
        timeline = new Timeline(
                planned,
                ModelProvider.proxies(models),
                hardware.backend() != RendererConfig.Backend.CUDA,
                hardware.workers(),
                listener);
        TracedScene first = timeline.current();
        if (tracesRays && !first.exactSplats().isEmpty()) {
            hardware.leaveGpu("only the CPU traces exact splats");
        }
        Rasterizer chosen = visibility.rasterizer();
        Workers workers = hardware.workers();
        renderer = hardware.choose(
                gpu -> gpu.renderer(first, chosen, workers), () -> new CpuRenderer(first, workers, listener));
        resources.onClose(renderer::close);
        if (hardware.backend() == RendererConfig.Backend.CUDA
                && planned.allInstances().stream()
                        .anyMatch(instance -> models.containsKey(instance.object())
                                && InstanceRig.of(instance)
                                        .filter(InstanceRig::deforms)
                                        .isPresent())) {
            listener.warning("only the CPU bends models, so deforming meshes are traced through BVHs");
        }
        rasterizer = chosen;
    }

    /**
     * Renders a frame, without denoising it.
     *
     * @param part the samples to take, or null for all
     */
    public RenderResult render(
            FrameOptions options, @Nullable SampleRange part, @Nullable Path checkpoint, ProgressListener listener) {
        long start = System.nanoTime();
        FrameOptions.Size size = options.get(FrameOptions.SIZE);
        SampleRange range = part != null ? part : new SampleRange(0, options.get(FrameOptions.SAMPLES));
        Film film = new Film(size.width(), size.height(), range, options.channels());
        FrameLoop.Figures figures = fill(film, options, part != null, checkpoint, listener);
        film.renumberInstances(
                id -> plan.sources().getInt(timeline.current().world.numberOf(id)));
        double meanSamples = film.meanSamples();
        ResolvedFilm resolved = ResolvedFilm.of(film);
        SampleRange taken = new SampleRange(range.first(), film.nextSample());
        PartialRender mergeable = part != null && film.isEven()
                ? new PartialRender(resolved, keyOf(options), List.of(taken), options.get(FrameOptions.DENOISER))
                : null;
        if (part != null && mergeable == null) {
            listener.warning("the part stopped with more samples in some pixels, so it cannot be merged; resume it");
        }
        // A part is denoised by the merge.
        FrameOptions toFinish = part == null ? options : options.with(FrameOptions.DENOISE, false);
        return new RenderResult(
                resolved,
                toFinish,
                taken.count(),
                meanSamples,
                taken.equals(range),
                mergeable,
                Duration.ofNanos(System.nanoTime() - start),
                figures,
                null,
                AutoExposure.OFF);
    }

    /** How primary visibility is resolved, or was in the last frame. */
    public RendererConfig.Primary primary() {
        if (rasterizer == null) {
            return RendererConfig.Primary.TRACED;
        }
        return rasterizer instanceof JavaRasterizer ? RendererConfig.Primary.JAVA : RendererConfig.Primary.GL;
    }

    /** The poses of one object count once. */
    public int neuralObjects() {
        Set<BitSet> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        timeline.current().proxies().forEach(proxy -> distinct.add(proxy.exact().apart()));
        return distinct.size();
    }

    /** The parts of all objects, in the poses that were rendered last. */
    public List<PlanSummary.Row> summary() {
        return PlanSummary.withExactPoses(summary, timeline.exactByPose());
    }

    /** A scene of splats alone needs no ray tracing if primary visibility is rasterized. */
    private static boolean tracesRays(Scene planned, RendererConfig config) {
        return config.primary() == RendererConfig.Primary.TRACED
                || planned.camera()
                        .filter(camera -> new View(camera, 1, 1).isPanorama())
                        .isPresent()
                || !planned.objects().stream().allMatch(SceneObject::hasSplats);
    }

    private FrameLoop.Figures fill(
            Film film, FrameOptions options, boolean evenly, @Nullable Path checkpointFile, ProgressListener listener) {
        int frame = options.get(FrameOptions.FRAME);
        double aspect = (double) film.width() / film.height();
        View view = new View(cameraAt(frame, aspect, listener), film.width(), film.height());
        double shutter = shutterOf(options, listener);
        long start = System.nanoTime();
        FrameLoop.Rasterizers rasterizers =
                visibility.rasterizersFor(time -> cameraAt(time, aspect, listener), frame, shutter, aspect, listener);
        rasterizer = rasterizers == null ? null : rasterizers.meshes();
        long predicting = rasterizers == null ? 0 : System.nanoTime() - start;
        try (Checkpoint checkpoint = checkpointFile == null
                ? null
                : new Checkpoint(checkpointFile, keyOf(options).with("samples", film.range()))) {
            if (checkpoint != null) {
                checkpoint.restore(film, listener);
            }
            TracedScene traced = timeline.at(frame);
            Shutter blur = time -> {
                double between = withinShot(frame, frame + shutter * (time - 0.5));
                return new Shutter.Moment(
                        timeline.at(between, traced.origin),
                        new View(cameraAt(between, aspect, listener), film.width(), film.height()));
            };
            FrameSpec spec = new FrameSpec(
                    view,
                    options.get(FrameOptions.SAMPLES),
                    options.get(FrameOptions.BOUNCES),
                    options.get(FrameOptions.SEED),
                    options.get(FrameOptions.CLAMP),
                    !options.get(FrameOptions.SHARP_CAUSTICS));
            double seconds = FrameOptions.seconds(options.get(FrameOptions.TIME_LIMIT));
            FrameLoop.Figures figures = FrameLoop.run(
                    renderer,
                    rasterizers,
                    traced,
                    shutter > 0 ? blur : null,
                    spec,
                    film,
                    new FrameLoop.Control(
                            seconds, options.get(FrameOptions.NOISE_THRESHOLD), evenly, checkpoint, listener));
            return new FrameLoop.Figures(
                    figures.rasterTime().plusNanos(predicting), figures.trianglesDrawn(), figures.splatsDrawn());
        }
    }

    /** A time in a frame's shutter, held on the frame's own side of each cut of the camera. */
    private double withinShot(int frame, double time) {
        Track<Camera> keys = plan.scene().camera().flatMap(Camera::keys).orElse(null);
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
        if (shutter > 0 && !timeline.isAnimated() && !hasWarnedOfShutter) {
            hasWarnedOfShutter = true;
            listener.warning("nothing is animated, so there is no motion blur");
        }
        return timeline.isAnimated() ? shutter : 0;
    }

    private Camera cameraAt(double frame, double aspect, ProgressListener listener) {
        return plan.scene()
                .camera()
                .map(camera -> camera.at(frame))
                .orElseGet(() -> framings.computeIfAbsent(aspect, key -> Framing.of(plan.scene(), aspect, listener)));
    }

    /** The back end and the rasterizer are left out, because they change only the rounding. */
    private RenderKey keyOf(FrameOptions options) {
        if (sceneKey == null) {
            sceneKey = SceneDigest.of(plan, config);
        }
        RenderKey frameKey = options.renderKey().with("primary", rasterizer == null ? "traced" : "rasterized");
        RenderKey key = new RenderKey(frameKey.text() + sceneKey.text());
        return hasPlannedModels ? key.with(RenderKey.PLAN, ModelProvider.PLAN_REVISION) : key;
    }
}
