package org.niftrace.api.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Culling;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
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
import org.niftrace.engine.internal.plan.ScenePlanner;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.splats.internal.raster.SplatAsset;
import org.niftrace.splats.internal.raster.SplatJudge;
import org.niftrace.visibility.internal.evaluation.CellJudge;
import org.niftrace.visibility.internal.evaluation.ErrorRegions;
import org.niftrace.visibility.internal.evaluation.FrameJudge;
import org.niftrace.visibility.internal.evaluation.Tally;
import org.niftrace.visibility.internal.predicted.PredictedSet;

/** Measures one way of culling along a walk. It is used once. */
public final class CullingMeter {
    /**
     * What it found.
     *
     * @param rated the froxels for neural culling, and else the triangles again
     * @param wrongShares of each frame's pixels
     */
    public record Sums(
            Tally triangles,
            Tally rated,
            DoubleSummaryStatistics wrongShares,
            long regions,
            int largestRegion,
            int cells,
            Duration predicting,
            Duration sampling,
            List<SplatJudge.Verdict> splats) {}

    private final Scene planned;
    private final SceneSets sets;
    private final FrameJudge judge;
    private final @Nullable SplatJudge splatJudge;

    private final RenderSettings settings;
    private final BiConsumer<Integer, Supplier<Image>> pictures;
    private final ProgressListener listener;

    private final DoubleSummaryStatistics wrongShares = new DoubleSummaryStatistics();
    private final List<SplatJudge.Verdict> splatVerdicts = new ArrayList<>();
    private Tally triangles = Tally.NONE;
    private Tally froxels = Tally.NONE;
    private long regions;
    private int largestRegion;
    private Duration predicting = Duration.ZERO;
    private Duration sampling = Duration.ZERO;

    public CullingMeter(
            Scene scene,
            RendererOptions options,
            RenderSettings settings,
            Hardware hardware,
            BiConsumer<Integer, Supplier<Image>> pictures,
            ProgressListener listener) {
        this.settings = settings;
        this.pictures = pictures;
        this.listener = listener;
        Workers workers = hardware.workers();
        planned = ScenePlanner.plan(scene, options.neuralThreshold());
        RasterScene meshes = new RasterScene(planned.allInstances(), workers);
        sets = new SceneSets(planned, meshes, options, hardware, listener);
        judge = new FrameJudge(meshes, options.culling() != Culling.NONE, sets.selections(), workers);
        Map<Splats, SplatAsset> assets =
                new SceneSplats(options.cache().orElse(null), hardware, listener).assetsOf(planned, options.culling());
        splatJudge = assets.isEmpty() ? null : new SplatJudge(assets, options.culling() != Culling.NONE);
    }

    public Sums measure(int mostSteps, int viewpoints) {
        List<CameraWalk.Step> steps = CameraWalk.of(planned, mostSteps, aspect());
        Progress progress = new Progress(listener, "Walking", steps.size());
        NeuralCulling neural = sets.neural();
        if (neural == null) {
            boolean hasPath = planned.camera().flatMap(Camera::keys).isPresent();
            for (CameraWalk.Step step : steps) {
                sets.warnIfOutside(step.camera(), listener);
                addFrame(step.camera(), step.frame(), hasPath ? step.frame() : frames());
                progress.advance(1);
            }
        } else {
            CellJudge cells = new CellJudge(neural.scene, viewpoints);
            for (CameraWalk.Step step : steps) {
                addCell(step, neural, cells);
                progress.advance(1);
            }
        }
        return new Sums(
                triangles,
                neural == null ? triangles : froxels,
                wrongShares,
                regions,
                largestRegion,
                neural == null ? 0 : steps.size(),
                predicting,
                sampling,
                splatVerdicts);
    }

    private void addCell(CameraWalk.Step step, NeuralCulling neural, CellJudge cells) {
        long start = System.nanoTime();
        PredictedSet set = neural.enter(step.camera(), step.frame(), aspect())
                .orElseThrow(() -> new BadInputException(NeuralCulling.WITHOUT_CELL));
        predicting = predicting.plusNanos(System.nanoTime() - start);
        CellJudge.Verdict verdict = cells.judge(set, listener);
        froxels = froxels.plus(verdict.froxels());
        sampling = sampling.plus(verdict.sampling());
        for (Camera camera : cells.viewsIn(set.stay.cell(), step.camera(), aspect())) {
            addFrame(camera, step.frame(), frames());
        }
    }

    private void addFrame(Camera camera, int frame, int pictureNumber) {
        World world = new World(planned.at(frame), camera.position());
        View view = new View(camera, settings.width(), settings.height());
        if (splatJudge != null && !view.isPanorama()) {
            splatVerdicts.add(splatJudge.judge(world, view));
        }
        FrameJudge.Verdict verdict = judge.judge(world, view);
        pictures.accept(pictureNumber, verdict.picture());
        triangles = triangles.plus(verdict.triangles());
        wrongShares.accept(
                (double) verdict.wrong().cardinality() / view.picture().area());
        ErrorRegions patches = ErrorRegions.of(verdict.wrong(), settings.width());
        regions += patches.count();
        largestRegion = Math.max(largestRegion, patches.largest());
    }

    private int frames() {
        return (int) wrongShares.getCount();
    }

    private double aspect() {
        return (double) settings.width() / settings.height();
    }
}
