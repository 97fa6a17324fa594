package org.niftrace.api;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.niftrace.api.internal.CameraWalk;
import org.niftrace.api.internal.PreparedScene;
import org.niftrace.api.internal.SceneSets;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.scenes.internal.plan.ScenePlanner;
import org.niftrace.visibility.internal.evaluation.ErrorRegions;
import org.niftrace.visibility.internal.evaluation.FrameJudge;

/**
 * What a way of culling keeps and gets wrong along a walk. A triangle is <i>visible</i> if a pixel's centre shows it.
 * Rates are ratios of sums over all frames.
 *
 * @param culledShare of all placed triangles
 * @param hiddenCulledShare of those that are not visible
 * @param falseNegativeRate the visible triangles that are culled, over the visible
 * @param falsePositiveRate the hidden triangles that are kept, over the visible
 * @param pixelErrorRate the share of the pixels that show a wrong triangle
 * @param worstPixelErrorRate the same for the worst frame
 * @param errorRegions the connected patches of such pixels, as the mean of the frames
 * @param largestErrorRegion the pixels of the largest patch in any frame
 */
public record CullingReport(
        int frames,
        double culledShare,
        double hiddenCulledShare,
        double falseNegativeRate,
        double falsePositiveRate,
        double pixelErrorRate,
        double worstPixelErrorRate,
        double errorRegions,
        int largestErrorRegion) {
    private static final int MOST_FRAMES = 100_000;

    /**
     * Walks the camera's path with the Java rasterizer, or moves about a camera that stands still. It trains nothing.
     *
     * @param settings gives the size
     * @param frames the most frames, which are spread evenly over the path
     * @param pictures gets each frame's number, and what draws that frame with its wrong pixels in red
     */
    public static CullingReport measure(
            Scene scene,
            RendererOptions options,
            RenderSettings settings,
            int frames,
            BiConsumer<Integer, Supplier<Image>> pictures,
            ProgressListener listener) {
        Checks.inRange("the frames", frames, 1, MOST_FRAMES);
        PreparedScene.requireWhole(scene, "measuring");
        Scene planned = ScenePlanner.plan(scene, options.neuralThreshold());
        List<CameraWalk.Step> steps = CameraWalk.of(planned, frames, (double) settings.width() / settings.height());
        try (Workers workers = new Workers(options.threads())) {
            RasterScene meshes = new RasterScene(planned.allInstances(), workers);
            SceneSets sets = new SceneSets(planned, meshes, options, listener);
            FrameJudge judge = new FrameJudge(meshes, options.culling() != Culling.NONE, sets.selections(), workers);
            Progress progress = new Progress(listener, "Walking", steps.size());
            Sums sums = new Sums(settings.width(), settings.height());
            for (CameraWalk.Step step : steps) {
                sets.warnIfOutside(step.camera(), listener);
                FrameJudge.Verdict verdict = judge.judge(
                        new World(planned.at(step.frame()), step.camera().position()),
                        new View(step.camera(), settings.width(), settings.height()));
                pictures.accept(
                        planned.camera().flatMap(Camera::keys).isPresent() ? step.frame() : sums.frames,
                        verdict.picture());
                sums.add(verdict);
                progress.advance(1);
            }
            return sums.report();
        }
    }

    private static final class Sums {
        private final int width;
        private final double pixels;
        private final IntSummaryStatistics wrong = new IntSummaryStatistics();
        private int frames;
        private double placed;
        private double kept;
        private double visible;
        private double missed;
        private double regions;
        private int largestRegion;

        Sums(int width, int height) {
            this.width = width;
            pixels = (double) width * height;
        }

        void add(FrameJudge.Verdict verdict) {
            frames++;
            placed += (double) verdict.placed();
            kept += (double) verdict.kept();
            visible += (double) verdict.visible();
            missed += (double) verdict.missed();
            wrong.accept(verdict.wrong().cardinality());
            ErrorRegions patches = ErrorRegions.of(verdict.wrong(), width);
            regions += patches.count();
            largestRegion = Math.max(largestRegion, patches.largest());
        }

        CullingReport report() {
            double keptHidden = kept - (visible - missed);
            return new CullingReport(
                    frames,
                    (placed - kept) / Math.max(1, placed),
                    (placed - visible - keptHidden) / Math.max(1, placed - visible),
                    missed / Math.max(1, visible),
                    keptHidden / Math.max(1, visible),
                    wrong.getAverage() / pixels,
                    wrong.getMax() / pixels,
                    regions / frames,
                    largestRegion);
        }
    }
}
