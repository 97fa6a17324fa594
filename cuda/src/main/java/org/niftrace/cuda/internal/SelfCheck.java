package org.niftrace.cuda.internal;

import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.BatchTracer;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.lsnif.internal.model.NeuralGeometry;
import org.niftrace.lsnif.internal.model.NeuralModel;
import org.niftrace.lsnif.internal.training.Trainer;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.raster.internal.gl.GlRasterizer;
import org.niftrace.visibility.internal.occlusion.HierarchyCuller;
import org.niftrace.wavefront.internal.FrameLoop;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.Gpu;
import org.niftrace.wavefront.internal.PictureError;
import org.niftrace.wavefront.internal.cpu.CpuRenderer;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.film.FilmChannel;
import org.niftrace.wavefront.internal.film.ResolvedFilm;
import org.niftrace.wavefront.internal.film.SampleRange;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Trains a tiny model on a GPU, tests it there against its mesh, and renders its shadow there and on the CPU. Both
 * back ends use the same random numbers, so the pictures may differ only by rounding.
 */
final class SelfCheck {
    private static final TrainingSettings TRAINING = TrainingSettings.builder(Preset.DEFAULT)
            .voxels(4)
            .hashBits(9)
            .steps(60)
            .batch(512)
            .build();
    private static final Camera CAMERA = Camera.perspective(new Vector3d(2, 2, 3), new Vector3d(0, -1, 0), 40);
    private static final int SIDE = 12;
    private static final int SAMPLES = 16;

    private static final int RAYS = 512;

    /** The mean absolute difference allowed between the two pictures, relative to their brightness. */
    private static final double MAX_IMAGE_ERROR = 0.003;

    /** The fraction of rays that the model may get wrong. An untrained one gets over a third wrong. */
    private static final double MAX_WRONG_FRACTION = 0.15;

    private SelfCheck() {}

    static void run(Gpu gpu, Workers workers) {
        SceneObject gem = SceneObject.of("gem", octahedron(), Material.DEFAULT);
        Scene scene = sceneWith(gem);
        NeuralGeometry learned = new Trainer(gem, workers)
                .learn(TRAINING, gpu, new Progress(ProgressListener.NONE, "Checking", TRAINING.steps()));
        NeuralModel model =
                new NeuralModel(learned, gem.mesh().triangleCount(), new ModelAccuracy(0, 0, 0, 0), 0.05f, false);
        requireAtMost(
                MAX_WRONG_FRACTION, wrongFraction(gpu.tracer(gem.mesh(), workers), gpu.tracer(model)), "training");
        TracedScene traced = new TracedScene(scene, Map.of(gem, Proxy.whole(model)), ProgressListener.NONE);
        Rasterizer rasterizer = new JavaRasterizer(
                new RasterScene(scene.instances(), workers), HierarchyCuller.occlusion(workers), workers);
        requireAtMost(MAX_IMAGE_ERROR, pictureError(gpu, traced, rasterizer, workers), "picture");
    }

    /** Renders from the texture of a context. Returns false if the GPU cannot read it. */
    static boolean runWithOpenGl(Gpu gpu, Predicate<GlRasterizer> canShare, GlContext context, Workers workers) {
        Scene scene = sceneWith(SceneObject.of("gem", octahedron(), Material.DEFAULT));
        GlRasterizer rasterizer = new GlRasterizer(
                new RasterScene(scene.instances(), workers),
                HierarchyCuller.occlusion(workers),
                context,
                SIDE * SAMPLES);
        if (!canShare.test(rasterizer)) {
            return false;
        }
        TracedScene traced = new TracedScene(scene, Map.of(), ProgressListener.NONE);
        requireAtMost(MAX_IMAGE_ERROR, pictureError(gpu, traced, rasterizer, workers), "picture from OpenGL's texture");
        return true;
    }

    private static Scene sceneWith(SceneObject gem) {
        return Scene.builder()
                .camera(CAMERA)
                .environment(Environment.uniform(Rgb.gray(0.2f)))
                .add(new Light.Directional(new Vector3d(0.5, -1, 0.5), Rgb.gray(3)))
                .add(Instance.of(gem))
                .add(Instance.of(
                        SceneObject.of("ground", octahedron(), Material.DEFAULT),
                        new Matrix4d().translate(0, -1.2, 0).scale(6, 0.1, 6)))
                .build();
    }

    private static double pictureError(Gpu gpu, TracedScene traced, Rasterizer rasterizer, Workers workers) {
        FrameSpec frame = new FrameSpec(new View(CAMERA, SIDE, SIDE), SAMPLES, 2, 0, Float.POSITIVE_INFINITY, true);
        float[] onCpu = render(new CpuRenderer(traced, workers, ProgressListener.NONE), rasterizer, traced, frame);
        return PictureError.relative(
                onCpu, render(gpu.renderer(traced, rasterizer, workers), rasterizer, traced, frame));
    }

    private static double wrongFraction(BatchTracer exact, BatchTracer learned) {
        SplittableRandom random = new SplittableRandom(0);
        RayBatch rays = new RayBatch(RAYS);
        Ray ray = new Ray();
        while (!rays.isFull()) {
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.direction);
            Directions.uniformSphere(random.nextFloat(), random.nextFloat(), ray.origin)
                    .mul(0.95f)
                    .fma(-3, ray.direction);
            rays.add(ray);
        }
        HitBatch truth = new HitBatch(RAYS);
        HitBatch predicted = new HitBatch(RAYS);
        exact.trace(rays, truth);
        learned.trace(rays, predicted);
        return IntStream.range(0, RAYS)
                        .filter(index -> truth.isHit(index) != predicted.isHit(index))
                        .count()
                / (double) RAYS;
    }

    private static float[] render(FrameRenderer renderer, Rasterizer rasterizer, TracedScene traced, FrameSpec frame) {
        Film film = new Film(SIDE, SIDE, new SampleRange(0, SAMPLES), FilmChannel.needed(true, true, false));
        try (renderer) {
            FrameLoop.run(
                    renderer, new FrameLoop.Rasterizers(rasterizer, null), traced, frame, film, FrameLoop.Control.NONE);
        }
        return ResolvedFilm.of(film).image(FilmChannel.COLOR).toArray();
    }

    private static void requireAtMost(double allowed, double error, String what) {
        if (!(error <= allowed)) {
            throw new DeviceException(String.format(
                    Locale.ROOT, "the GPU failed its check: its %s is off by %.1f %%", what, 100 * error));
        }
    }

    private static Mesh octahedron() {
        float[] positions = {1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1};
        int[] corners = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5};
        return Mesh.builder(positions, corners).build();
    }
}
