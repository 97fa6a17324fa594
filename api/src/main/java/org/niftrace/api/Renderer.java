package org.niftrace.api;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Track;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.render.AutoExposure;
import org.niftrace.engine.internal.render.RenderResult;
import org.niftrace.engine.internal.render.RenderSession;
import org.niftrace.engine.internal.render.RendererState;
import org.niftrace.wavefront.internal.film.SampleRange;

/**
 * A scene made ready to render, with its threads. Creating one builds the BVHs and loads or trains the models; after
 * that, each picture costs only its paths, at any frame of an animation and through any camera, and an {@link #update} only what it changes. It is thread-safe, and renders one picture at
 * a time.
 *
 * <pre>{@code
 * try (Renderer renderer = Renderer.create(Scenes.load(Path.of("statues.json")))) {
 *     renderer.render(RenderSettings.builder().samples(256).build()).save(Path.of("statues.exr"));
 * }
 * }</pre>
 */
public final class Renderer implements AutoCloseable {
    private final Resources resources;
    private final RendererState state;
    private final RenderSession session;

    /** An animation's exposures, by aspect ratio. */
    private final Map<Double, AutoExposure> exposures = new HashMap<>();

    private Scene scene;
    private boolean closed;

    private Renderer(Scene scene, RendererState state, Resources resources) {
        this.scene = scene;
        this.state = state;
        this.resources = resources;
        session = new RenderSession(state);
    }

    public static Renderer create(Scene scene) {
        return create(scene, RendererOptions.builder().build());
    }

    public static Renderer create(Scene scene, RendererOptions options) {
        return create(scene, options, ProgressListener.NONE);
    }

    /**
     * Prepares a scene. By default, each model that is not in the cache is trained first, which takes some seconds.
     *
     * @throws BadInputException if an object names a model that cannot be read or was trained on something else, if the
     *     options need triangles that an object lacks, or if they ask for CUDA or OpenGL and it cannot be used
     */
    public static Renderer create(Scene scene, RendererOptions options, ProgressListener listener) {
        return Resources.handOver(resources ->
                new Renderer(scene, new RendererState(scene, options.config, resources, listener), resources));
    }

    /** Makes one picture, with no training, and without reading or writing any cache. */
    public static Rendering renderOnce(Scene scene, RenderSettings settings) {
        try (Renderer renderer = create(
                scene,
                RendererOptions.builder()
                        .cache(null)
                        .trainingTime(TrainingTime.NEVER)
                        .build())) {
            return renderer.render(settings);
        }
    }

    public Rendering render(RenderSettings settings) {
        return render(settings, ProgressListener.NONE);
    }

    /**
     * Makes a picture. The same scene, options and settings give the same one, bit for bit, unless it stops early.
     * A {@link PictureListener} sees it on the way.
     *
     * @throws BadInputException if the settings name a checkpoint of another render, or one that is damaged or in use, or a
     *     denoiser that is not installed
     * @throws OutOfMemoryError before any sample is taken, if the heap cannot hold the picture
     * @throws UnfinishedRenderException if the denoiser fails
     */
    public synchronized Rendering render(RenderSettings settings, ProgressListener listener) {
        return render(scene, settings, listener);
    }

    public Rendering render(Camera camera, RenderSettings settings) {
        return render(camera, settings, ProgressListener.NONE);
    }

    /** As {@link #render(RenderSettings, ProgressListener)}, through another camera. The scene keeps its own. */
    public synchronized Rendering render(Camera camera, RenderSettings settings, ProgressListener listener) {
        return render(scene.toBuilder().camera(camera).build(), settings, listener);
    }

    /** The camera that a picture with these settings is taken with: the scene's at that frame, or else the one that frames it. */
    public synchronized Camera camera(RenderSettings settings) {
        show(scene, ProgressListener.NONE);
        return session.cameraAt(settings.frame(), aspectOf(settings), ProgressListener.NONE);
    }

    /** The scene that it was last given. */
    public synchronized Scene scene() {
        return scene;
    }

    public void update(Scene edited) {
        update(edited, ProgressListener.NONE);
    }

    /**
     * Goes on with another scene, usually an edit of the last. Every {@link Mesh} that both share keeps its BVH, and keeps its models unless
     * their textures, alpha or glass have changed. If it fails or is cancelled, the renderer keeps the scene that it had.
     *
     * @throws BadInputException as {@link #create(Scene, RendererOptions, ProgressListener)} does
     */
    public synchronized void update(Scene edited, ProgressListener listener) {
        show(edited, listener);
        scene = edited;
        exposures.clear();
    }

    /** As {@link Scenes#save}, with the models that it has, so that the file gives the same picture without training. */
    public synchronized void saveScene(Path file, ProgressListener listener) {
        Scenes.requireSavable(file);
        show(scene, listener);
        state.save(file, listener);
    }

    /** How far {@link TrainingTime#BACKGROUND} training has come, from 0 to 1; empty if none is running. It does not wait for a render. */
    public OptionalDouble trainingProgress() {
        return state.training().progress();
    }

    /** Whether background training has finished a model that the next picture will take. It does not wait for a render. */
    public boolean hasNewModels() {
        return state.training().hasResults();
    }

    /** Finds each ray's nearest hit, at frame 0. Models answer for what is neural, so use {@link Geometry#EXACT} to get every triangle. */
    public Hits closestHits(Rays rays) {
        return closestHits(rays, 0, ProgressListener.NONE);
    }

    public Hits closestHits(Rays rays, int frame, ProgressListener listener) {
        return trace(rays, frame, false, listener);
    }

    /** Finds some hit of each ray, at frame 0. That tells sooner whether anything is in its way. */
    public Hits anyHits(Rays rays) {
        return anyHits(rays, 0, ProgressListener.NONE);
    }

    public Hits anyHits(Rays rays, int frame, ProgressListener listener) {
        return trace(rays, frame, true, listener);
    }

    private synchronized Hits trace(Rays rays, int frame, boolean anyHit, ProgressListener listener) {
        Checks.inRange("the frame", frame, 0, Track.LAST_FRAME);
        show(scene, listener);
        return new Hits(state.trace(rays.rows, frame, anyHit, listener), scene);
    }

    private Rendering render(Scene shown, RenderSettings settings, ProgressListener listener) {
        settings.requireHeap(shown);
        if (!settings.isPart()) {
            settings.denoiser().requireInstalled();
        }
        return settings.draft()
                ? state.training().pausedDuring(() -> sample(shown, settings, listener))
                : sample(shown, settings, listener);
    }

    private Rendering sample(Scene shown, RenderSettings settings, ProgressListener listener) {
        AutoExposure exposure = exposureFor(settings, listener);
        show(shown, listener);
        Workers workers = state.hardware.workers();
        Consumer<RenderResult> observer = listener instanceof PictureListener watching
                ? soFar -> watching.picture(
                        Rendering.finish(soFar.with(exposure).asPreview(), workers, Progress.hidden(listener)))
                : null;
        SampleRange part =
                settings.isPart() ? new SampleRange(settings.firstSample(), settings.lastSample() + 1) : null;
        RenderResult samples =
                session.render(settings.options, part, settings.checkpoint().orElse(null), observer, listener);
        if (samples.options().get(FrameOptions.DENOISE)) {
            state.hardware.noteIfOnGpu(listener, "pictures are denoised on the CPU");
        }
        return Rendering.finish(samples.with(exposure), workers, listener);
    }

    private void show(Scene shown, ProgressListener listener) {
        if (closed) {
            throw new IllegalStateException("the renderer is closed");
        }
        state.update(shown, listener);
    }

    private AutoExposure exposureFor(RenderSettings settings, ProgressListener listener) {
        if (!scene.autoExposure()) {
            return AutoExposure.OFF;
        }
        SortedSet<Integer> keyFrames = scene.keyFrames();
        return keyFrames.isEmpty() || settings.draft()
                ? exposures.getOrDefault(aspectOf(settings), AutoExposure.OF_PICTURE)
                : exposures.computeIfAbsent(aspectOf(settings), aspect -> {
                    show(scene, listener);
                    return AutoExposure.ofAnimation(session, keyFrames, settings.options, listener);
                });
    }

    private static double aspectOf(RenderSettings settings) {
        return (double) settings.width() / settings.height();
    }

    /**
     * Renders frames in turn, and saves each in its file. It stops early on {@link ProgressListener#wantsPictureNow}.
     * If denoising or saving fails, the samples are saved all the same, a warning says where, and the failure is
     * thrown.
     *
     * @param frames see {@link FrameFiles}
     * @param saved is called with each frame once it is saved
     */
    public void renderAll(
            Map<Path, RenderSettings> frames,
            ToneMapping toneMapping,
            BiConsumer<Path, Rendering> saved,
            ProgressListener listener) {
        for (Map.Entry<Path, RenderSettings> frame : frames.entrySet()) {
            Path file = frame.getKey();
            try {
                saved.accept(file, render(frame.getValue(), listener).saveOrRescue(file, toneMapping, listener));
            } catch (UnfinishedRenderException failure) {
                failure.rendering().saveOrRescue(file, toneMapping, listener);
                listener.warning(file + " is saved with its noise, because the denoiser failed");
                throw failure;
            }
            if (listener.wantsPictureNow()) {
                return;
            }
        }
    }

    /** The back end that renders: never {@link Backend#AUTO}. */
    public Backend backend() {
        return Backend.valueOf(state.hardware.backend().name());
    }

    /** How primary visibility is found, or was found in the last picture: never {@link Primary#AUTO}. */
    public synchronized Primary primary() {
        return Primary.valueOf(session.primary().name());
    }

    /** How many distinct objects have models, for the whole or for parts. Equal objects share theirs, and count once. */
    public synchronized int neuralObjects() {
        return state.neuralObjects();
    }

    /** Which parts of the scene's objects are neural and which are exact, and why. A deforming object counts in its last pose. */
    public synchronized ScenePlan plan() {
        return new ScenePlan(state.summary());
    }

    /** The memory of all BVHs and models. */
    public synchronized long accelerationBytes() {
        return state.accelerationBytes();
    }

    /** Ends the renderer's threads, and frees what it holds on a GPU. */
    @Override
    public synchronized void close() {
        closed = true;
        resources.close();
    }
}
