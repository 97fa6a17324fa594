package org.niftrace.api;

import java.time.Duration;
import java.util.Map;
import org.niftrace.api.internal.Hardware;
import org.niftrace.api.internal.Rasterizers;
import org.niftrace.api.internal.SceneModels;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Resources;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.cache.ModelCache;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.scenes.internal.plan.ScenePlanner;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.wavefront.internal.CpuRenderer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * A scene made ready to render, with its threads. Creating one builds the BVHs and loads or trains the models; after
 * that, each picture costs only its paths. Threads may share a renderer, and take turns.
 *
 * <pre>{@code
 * try (Renderer renderer = Renderer.create(Scenes.load(Path.of("statues.json")))) {
 *     renderer.render(RenderSettings.builder().samples(256).build()).save(Path.of("statues.exr"));
 * }
 * }</pre>
 */
public final class Renderer implements AutoCloseable {
    private final Resources resources;
    private final Scene scene;
    private final TracedScene traced;
    private final FrameRenderer frames;
    private final Backend backend;
    private final Primary primary;
    private boolean closed;

    private Renderer(Scene given, RendererOptions options, ProgressListener listener, Resources resources) {
        this.resources = resources;
        Hardware hardware =
                resources.own(Hardware.open(options.backend(), options.threads(), listener), Hardware::close);
        Rasterizers rasterizers = new Rasterizers(options.primary(), hardware.backend(), resources);
        Workers workers = hardware.workers();
        scene = ScenePlanner.plan(given, options.neuralThreshold());
        Map<SceneObject, NeuralModel> models = options.geometry() == Geometry.NEURAL
                ? SceneModels.obtain(
                        scene,
                        options.training(),
                        new ModelCache(options.cache().orElse(null), hardware::train, listener))
                : Map.of();
        traced = new TracedScene(scene, models, listener);
        Lights lights = new Lights(scene, traced);
        Rasterizer rasterizer = rasterizers.create(scene.instances(), workers, listener);
        frames = hardware.choose(
                gpu -> gpu.renderer(traced, lights, rasterizer, workers),
                () -> new CpuRenderer(traced, lights, rasterizer, workers, listener));
        resources.onClose(frames::close);
        backend = hardware.backend();
        primary = rasterizer instanceof JavaRasterizer ? Primary.JAVA : Primary.GL;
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
     * @throws BadInputException if an object names a model that cannot be read or was trained on something else,
     *     or if the options ask for CUDA or OpenGL and it cannot be used
     */
    public static Renderer create(Scene scene, RendererOptions options, ProgressListener listener) {
        return Resources.handOver(resources -> new Renderer(scene, options, listener, resources));
    }

    public Rendering render(RenderSettings settings) {
        return render(settings, ProgressListener.NONE);
    }

    /** Makes a picture. The same scene, options and settings give the same one, bit for bit. */
    public synchronized Rendering render(RenderSettings settings, ProgressListener listener) {
        if (closed) {
            throw new IllegalStateException("the renderer is closed");
        }
        long start = System.nanoTime();
        Camera camera =
                scene.camera().orElseGet(() -> Framing.of(scene, (double) settings.width() / settings.height()));
        View view = new View(camera, settings.width(), settings.height());
        FrameRenderer.Frame frame =
                frames.render(new FrameSpec(view, settings.samples(), settings.bounces(), settings.seed()), listener);
        return new Rendering(frame, Duration.ofNanos(System.nanoTime() - start));
    }

    /** The back end that renders: never {@link Backend#AUTO}. */
    public Backend backend() {
        return backend;
    }

    /** What finds the camera's hits: never {@link Primary#AUTO}. */
    public Primary primary() {
        return primary;
    }

    /** How many distinct models stand in for objects. */
    public int neuralObjects() {
        return traced.models().size();
    }

    /** The memory of all BVHs and models. */
    public long accelerationBytes() {
        return frames.accelerationBytes();
    }

    /** Ends the renderer's threads, and frees what it holds on a GPU. */
    @Override
    public synchronized void close() {
        closed = true;
        resources.close();
    }
}
