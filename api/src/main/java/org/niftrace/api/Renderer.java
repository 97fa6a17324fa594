package org.niftrace.api;

import java.time.Duration;
import java.util.Map;
import org.niftrace.api.internal.SceneModels;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.cache.ModelCache;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.scenes.internal.plan.ScenePlanner;
import org.niftrace.scenes.internal.staging.Framing;
import org.niftrace.wavefront.internal.Backend;
import org.niftrace.wavefront.internal.CpuBackend;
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
    private final Scene scene;
    private final Workers workers;
    private final TracedScene traced;
    private final Backend backend;
    private boolean closed;

    private Renderer(Scene given, RendererOptions options, Workers workers, ProgressListener listener) {
        this.workers = workers;
        scene = ScenePlanner.plan(given, options.neuralThreshold());
        Map<SceneObject, NeuralModel> models = options.geometry() == Geometry.NEURAL
                ? SceneModels.obtain(
                        scene,
                        options.training(),
                        new ModelCache(options.cache().orElse(null), workers, listener))
                : Map.of();
        traced = new TracedScene(scene, models, workers, listener);
        backend = new CpuBackend(
                traced, new Lights(scene, traced), new JavaRasterizer(scene.instances(), workers), workers);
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
     * @throws BadInputException if an object names a model that cannot be read or was trained on something else
     */
    public static Renderer create(Scene scene, RendererOptions options, ProgressListener listener) {
        Simd.warnIfUnavailable(listener);
        Workers workers = new Workers(options.threads());
        try {
            return new Renderer(scene, options, workers, listener);
        } catch (RuntimeException | Error failure) {
            workers.close();
            throw failure;
        }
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
        Backend.Frame frame =
                backend.render(new FrameSpec(view, settings.samples(), settings.bounces(), settings.seed()), listener);
        return new Rendering(frame, Duration.ofNanos(System.nanoTime() - start));
    }

    /** The processor that renders: {@code cpu}. */
    public String backend() {
        return backend.name();
    }

    /** How many distinct models stand in for objects. */
    public int neuralObjects() {
        return traced.models().size();
    }

    /** The memory of all BVHs and models. */
    public long accelerationBytes() {
        return traced.accelerationBytes();
    }

    /** Ends the renderer's threads. */
    @Override
    public synchronized void close() {
        closed = true;
        workers.close();
    }
}
