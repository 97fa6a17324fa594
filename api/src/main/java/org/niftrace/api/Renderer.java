package org.niftrace.api;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.function.BiConsumer;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.render.AutoExposure;
import org.niftrace.engine.internal.render.RenderResult;
import org.niftrace.engine.internal.render.RenderSession;
import org.niftrace.wavefront.internal.film.SampleRange;

/**
 * A scene made ready to render, with its threads. Creating one builds the BVHs and loads or trains the models; after
 * that, each picture costs only its paths, at any frame of an animation. It is thread-safe, and renders one picture at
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
    private final RenderSession session;
    private final Backend backend;
    private final boolean autoExposure;
    private final SortedSet<Integer> keyFrames;

    /** An animation's exposures, by aspect ratio. */
    private final Map<Double, AutoExposure> exposures = new HashMap<>();

    private boolean closed;

    private Renderer(Scene scene, RenderSession session, Resources resources) {
        autoExposure = scene.autoExposure();
        keyFrames = scene.keyFrames();
        this.session = session;
        this.resources = resources;
        backend = Backend.valueOf(session.hardware.backend().name());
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
        return Resources.handOver(resources ->
                new Renderer(scene, new RenderSession(scene, options.config, resources, listener), resources));
    }

    public Rendering render(RenderSettings settings) {
        return render(settings, ProgressListener.NONE);
    }

    /**
     * Makes a picture. The same scene, options and settings give the same one, bit for bit, unless it stops early.
     *
     * @throws BadInputException if the settings name a checkpoint of another render, or one that is damaged or in use, or a
     *     denoiser that is not installed
     * @throws OutOfMemoryError before any sample is taken, if the heap cannot hold the picture
     * @throws UnfinishedRenderException if the denoiser fails
     */
    public synchronized Rendering render(RenderSettings settings, ProgressListener listener) {
        if (closed) {
            throw new IllegalStateException("the renderer is closed");
        }
        settings.requireHeap();
        if (!settings.isPart()) {
            settings.denoiser().requireInstalled();
        }
        SampleRange part =
                settings.isPart() ? new SampleRange(settings.firstSample(), settings.lastSample() + 1) : null;
        AutoExposure exposure = exposureFor(settings, listener);
        RenderResult samples =
                session.render(settings.options, part, settings.checkpoint().orElse(null), listener);
        return Rendering.finish(samples.with(exposure), session.hardware.workers(), listener);
    }

    private AutoExposure exposureFor(RenderSettings settings, ProgressListener listener) {
        if (!autoExposure) {
            return AutoExposure.OFF;
        }
        return keyFrames.isEmpty()
                ? AutoExposure.OF_PICTURE
                : exposures.computeIfAbsent(
                        (double) settings.width() / settings.height(),
                        aspect -> AutoExposure.ofAnimation(session, keyFrames, settings.options, listener));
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
        return backend;
    }

    /** How primary visibility is found, or was found in the last picture: never {@link Primary#AUTO}. */
    public synchronized Primary primary() {
        return Primary.valueOf(session.primary().name());
    }

    /** How many distinct objects have models, for the whole or for parts. Equal objects share theirs, and count once. */
    public synchronized int neuralObjects() {
        return session.neuralObjects();
    }

    /** Which parts of the scene's objects are neural and which are exact, and why. A deforming object counts in its last pose. */
    public synchronized ScenePlan plan() {
        return new ScenePlan(session.summary());
    }

    /** The memory of all BVHs and models. */
    public synchronized long accelerationBytes() {
        return session.renderer.accelerationBytes();
    }

    /** Ends the renderer's threads, and frees what it holds on a GPU. */
    @Override
    public synchronized void close() {
        closed = true;
        resources.close();
    }
}
