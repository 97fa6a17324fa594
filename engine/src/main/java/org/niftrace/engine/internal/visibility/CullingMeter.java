package org.niftrace.engine.internal.visibility;

import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Splats;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.options.RendererConfig;
import org.niftrace.engine.internal.options.RendererConfig.Culling;
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.splats.internal.raster.SplatAsset;
import org.niftrace.splats.internal.raster.SplatEvaluator;
import org.niftrace.visibility.internal.evaluation.CellEvaluator;
import org.niftrace.visibility.internal.evaluation.CullingCounts;
import org.niftrace.visibility.internal.evaluation.ErrorRegions;
import org.niftrace.visibility.internal.evaluation.FrameEvaluator;
import org.niftrace.visibility.internal.predicted.PredictedSet;

/** Measures one culling method along the camera's path. It is used once. */
public final class CullingMeter {
    /** The totals over all frames. Only the meter changes them. */
    public static final class Sums {
        public CullingCounts triangles = CullingCounts.NONE;
        /** The froxel counts for neural culling, and otherwise the same as {@link #triangles}. */
        public CullingCounts rated = CullingCounts.NONE;
        /** The fraction of wrong pixels in each frame. */
        public final DoubleSummaryStatistics pixelErrorRates = new DoubleSummaryStatistics();

        public long regions;
        public int largestRegion;
        public int cells;
        public Duration predicting = Duration.ZERO;
        public Duration sampling = Duration.ZERO;
        public final List<SplatEvaluator.Result> splats = new ArrayList<>();
    }

    private final Scene planned;
    private final SceneSets sets;
    private final FrameEvaluator evaluator;
    private final @Nullable SplatEvaluator splatEvaluator;

    private final FrameOptions.Size size;
    private final BiConsumer<Integer, Supplier<Image>> pictures;
    private final ProgressListener listener;

    private final Sums sums = new Sums();

    public CullingMeter(
            Scene scene,
            RendererConfig options,
            FrameOptions.Size size,
            Hardware hardware,
            BiConsumer<Integer, Supplier<Image>> pictures,
            ProgressListener listener) {
        this.size = size;
        this.pictures = pictures;
        this.listener = listener;
        Workers workers = hardware.workers();
        planned = ScenePlanner.plan(scene, options.neuralThreshold()).scene();
        RasterScene meshes = new RasterScene(planned.allInstances(), workers);
        sets = new SceneSets(planned, meshes, options, hardware, listener);
        evaluator = new FrameEvaluator(meshes, options.culling() != Culling.NONE, sets.selections(), workers);
        Map<Splats, SplatAsset> assets =
                new SceneSplats(options, hardware, listener).assetsOf(planned, options.culling(), Map.of());
        splatEvaluator = assets.isEmpty() ? null : new SplatEvaluator(assets, options.culling() != Culling.NONE);
    }

    public Sums measure(int maxSteps, int viewpoints) {
        List<CameraPath.Step> steps = CameraPath.of(planned, maxSteps, aspect());
        Progress progress = new Progress(listener, "Walking", steps.size());
        NeuralCulling neural = sets.neural();
        if (neural == null) {
            boolean hasPath = planned.camera().flatMap(Camera::keys).isPresent();
            for (CameraPath.Step step : steps) {
                sets.warnIfOutside(step.camera(), listener);
                addFrame(step.camera(), step.frame(), hasPath ? step.frame() : frames());
                progress.advance(1);
            }
            sums.rated = sums.triangles;
        } else {
            CellEvaluator cells = new CellEvaluator(neural.scene, viewpoints);
            for (CameraPath.Step step : steps) {
                addCell(step, neural, cells);
                progress.advance(1);
            }
        }
        return sums;
    }

    private void addCell(CameraPath.Step step, NeuralCulling neural, CellEvaluator cells) {
        long start = System.nanoTime();
        PredictedSet set = neural.enter(step.camera(), step.frame(), aspect())
                .orElseThrow(() -> new BadInputException(NeuralCulling.WITHOUT_CELL));
        sums.cells++;
        sums.predicting = sums.predicting.plusNanos(System.nanoTime() - start);
        CellEvaluator.Result result = cells.evaluate(set, listener);
        sums.rated = sums.rated.plus(result.froxels());
        sums.sampling = sums.sampling.plus(result.sampling());
        for (Camera camera : cells.viewsIn(set.interval.cell(), step.camera(), aspect())) {
            addFrame(camera, step.frame(), frames());
        }
    }

    private void addFrame(Camera camera, int frame, int pictureNumber) {
        World world = new World(planned.at(frame), camera.position());
        View view = new View(camera, size.width(), size.height());
        if (splatEvaluator != null && !view.isPanorama()) {
            sums.splats.add(splatEvaluator.evaluate(world, view));
        }
        FrameEvaluator.Result result = evaluator.evaluate(world, view);
        pictures.accept(pictureNumber, result.picture());
        sums.triangles = sums.triangles.plus(result.triangles());
        sums.pixelErrorRates.accept(
                (double) result.wrong().cardinality() / view.picture().area());
        ErrorRegions patches = ErrorRegions.of(result.wrong(), size.width());
        sums.regions += patches.count();
        sums.largestRegion = Math.max(sums.largestRegion, patches.largest());
    }

    private int frames() {
        return (int) sums.pixelErrorRates.getCount();
    }

    private double aspect() {
        return (double) size.width() / size.height();
    }
}
