package org.niftrace.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.internal.CameraVisibility;
import org.niftrace.api.internal.Hardware;
import org.niftrace.api.internal.PreparedScene;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.CpuRenderer;
import org.niftrace.wavefront.internal.FrameLoop;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.Stage;
import org.niftrace.wavefront.internal.film.Checkpoint;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.Part;
import org.niftrace.wavefront.internal.film.Print;
import org.niftrace.wavefront.internal.film.Recipe;
import org.niftrace.wavefront.internal.film.SampleRange;

/**
 * A scene made ready to render, with its threads. Creating one builds the BVHs and loads or trains the models; after
 * that, each picture costs only its paths, at any frame of an animation. Threads may share a renderer, and take turns.
 *
 * <pre>{@code
 * try (Renderer renderer = Renderer.create(Scenes.load(Path.of("statues.json")))) {
 *     renderer.render(RenderSettings.builder().samples(256).build()).save(Path.of("statues.exr"));
 * }
 * }</pre>
 */
public final class Renderer implements AutoCloseable {
    private final Resources resources;
    private final Workers workers;
    private final PreparedScene scene;
    private final CameraVisibility visibility;
    private final FrameRenderer frames;
    private final Backend backend;
    private @Nullable Rasterizer rasterizer;
    private boolean closed;

    private Renderer(Scene given, RendererOptions options, ProgressListener listener, Resources resources) {
        this.resources = resources;
        Hardware hardware =
                resources.own(Hardware.open(options.backend(), options.threads(), listener), Hardware::close);
        PlannedScene plan = PlannedScene.of(given, options.neuralThreshold());
        visibility = new CameraVisibility(plan.scene(), options, hardware, resources, listener);
        Workers threads = hardware.workers();
        scene = new PreparedScene(given, plan, options, hardware, listener);
        Stage stage = scene.stageAt(0);
        Rasterizer chosen = visibility.rasterizer();
        if (scene.tracesGaussians()) {
            hardware.leaveGpu("only the CPU traces exact splats");
        }
        frames = hardware.choose(
                gpu -> gpu.renderer(stage, chosen, threads), () -> new CpuRenderer(stage, threads, listener));
        resources.onClose(frames::close);
        workers = threads;
        rasterizer = chosen;
        backend = hardware.backend();
    }

    public static Renderer create(Scene scene) {
        return create(scene, RendererOptions.builder().build());
    }

    public static Renderer create(Scene scene, RendererOptions options) {
        return create(scene, options, ProgressListener.NONE);
    }

    /**
     * Prepares a scene. Each model that is not in the cache is trained first, which takes some seconds.
     *
     * @throws BadInputException if an object names a model that cannot be read or was trained on something else, if the
     *     options need triangles that an object lacks, or if they ask for CUDA or OpenGL and it cannot be used
     */
    public static Renderer create(Scene scene, RendererOptions options, ProgressListener listener) {
        return Resources.handOver(resources -> new Renderer(scene, options, listener, resources));
    }

    public Rendering render(RenderSettings settings) {
        return render(settings, ProgressListener.NONE);
    }

    /**
     * Makes a picture. The same scene, options and settings give the same one, bit for bit, unless it stops early.
     *
     * @throws BadInputException if the settings name a checkpoint of another render, or one that is damaged or in use
     * @throws OutOfMemoryError before any sample is taken, if the heap cannot hold the picture
     * @throws UnfinishedRenderException if the denoiser fails
     */
    public synchronized Rendering render(RenderSettings settings, ProgressListener listener) {
        if (closed) {
            throw new IllegalStateException("the renderer is closed");
        }
        long start = System.nanoTime();
        settings.requireHeap();
        Finish finish = Finish.of(settings);
        SampleRange range = new SampleRange(settings.firstSample(), settings.lastSample() + 1);
        Film film = new Film(settings.width(), settings.height(), range, finish.needsFeatures());
        FrameLoop.Figures figures;
        try (Resources held = new Resources()) {
            figures = expose(film, settings, held, listener);
        }
        film.renumberInstances(scene::sourceOf);
        Print print = Print.of(film);
        SampleRange taken = new SampleRange(range.first(), film.nextSample());
        Part part = settings.isPart() && film.isEven() ? new Part(print, recipeOf(settings), List.of(taken)) : null;
        if (settings.isPart() && part == null) {
            listener.warning("the part stopped with more samples in some pixels, so it cannot be merged; resume it");
        }
        Function<Print, Rendering> result = finished -> {
            Rendering.Cost cost = new Rendering.Cost(
                    Duration.ofNanos(System.nanoTime() - start),
                    figures.rasterTime(),
                    figures.trianglesDrawn(),
                    figures.splatsDrawn());
            return new Rendering(finished, settings.aovs(), taken.count(), taken.equals(range), part, cost);
        };
        return settings.isPart() ? result.apply(print) : finish.apply(print, taken.count(), result, workers, listener);
    }

    /** The back end that renders: never {@link Backend#AUTO}. */
    public Backend backend() {
        return backend;
    }

    /** What finds the camera's hits, or found them in the last picture: never {@link Primary#AUTO}. */
    public synchronized Primary primary() {
        return rasterizer == null ? Primary.TRACED : rasterizer instanceof JavaRasterizer ? Primary.JAVA : Primary.GL;
    }

    /** How many distinct objects have models, for the whole or for parts. Equal objects share theirs, and count once. */
    public int neuralObjects() {
        return scene.modelCount();
    }

    /** What stands for each part of the scene's objects, and why. */
    public ScenePlan plan() {
        return new ScenePlan(scene.summary());
    }

    /** The memory of all BVHs and models. */
    public synchronized long accelerationBytes() {
        return frames.accelerationBytes();
    }

    /** Ends the renderer's threads, and frees what it holds on a GPU. */
    @Override
    public synchronized void close() {
        closed = true;
        resources.close();
    }

    private FrameLoop.Figures expose(Film film, RenderSettings settings, Resources held, ProgressListener listener) {
        double aspect = (double) settings.width() / settings.height();
        Camera camera = scene.cameraAt(settings.frame(), aspect);
        long start = System.nanoTime();
        FrameLoop.Rasterizers rasterizers =
                visibility.rasterizersFor(number -> scene.cameraAt(number, aspect), settings.frame(), aspect, listener);
        rasterizer = rasterizers == null ? null : rasterizers.meshes();
        Duration predicting = Duration.ofNanos(System.nanoTime() - start);
        Optional<Checkpoint> checkpoint = settings.checkpoint()
                .map(file -> held.own(
                        new Checkpoint(file, recipeOf(settings).with("samples", film.range())), Checkpoint::close));
        checkpoint.ifPresent(kept -> kept.restore(film, listener));
        Stage stage = scene.stageAt(settings.frame());

        View view = new View(camera, settings.width(), settings.height());
        FrameSpec frame =
                new FrameSpec(view, settings.samples(), settings.bounces(), settings.seed(), settings.clamp());
        double seconds = settings.timeLimit()
                .map(limit -> limit.getSeconds() + limit.getNano() / 1e9)
                .orElse(Double.POSITIVE_INFINITY);
        FrameLoop.Control control =
                new FrameLoop.Control(seconds, settings.isPart(), checkpoint.orElse(null), listener);
        FrameLoop.Figures figures = FrameLoop.run(frames, rasterizers, stage, frame, film, control);
        return rasterizer == null
                ? figures
                : new FrameLoop.Figures(
                        figures.rasterTime().plus(predicting), figures.trianglesDrawn(), figures.splatsDrawn());
    }

    /** The back end and the rasterizer are left out, because they change only the rounding. */
    private Recipe recipeOf(RenderSettings settings) {
        Recipe recipe = Finish.of(settings)
                .addTo(Recipe.EMPTY)
                .with("size", settings.width() + "x" + settings.height())
                .with("bounces", settings.bounces())
                .with("seed", settings.seed())
                .with("frame", settings.frame())
                .with("clamp", Float.isFinite(settings.clamp()) ? settings.clamp() : "none")
                .with("primary", rasterizer == null ? "traced" : "rasterized");
        return scene.addTo(recipe);
    }
}
