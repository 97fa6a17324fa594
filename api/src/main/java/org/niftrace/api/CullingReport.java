package org.niftrace.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Scene;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.options.FrameOptions;
import org.niftrace.engine.internal.plan.PlannedScene;
import org.niftrace.engine.internal.visibility.CullingMeter;
import org.niftrace.splats.internal.raster.SplatEvaluator;

/**
 * What a way of culling keeps and gets wrong along a walk. A triangle is <i>visible</i> if a pixel's centre shows it.
 * Rates are ratios of sums over all frames. For {@link Culling#NEURAL}, the three that speak of the visible count
 * occupied froxels instead, and a froxel is visible if any of a cell's viewpoints sees a surface in it. Immutable.
 */
public final class CullingReport {
    private static final int MOST = 100_000;

    private final CullingMeter.Sums sums;

    private CullingReport(CullingMeter.Sums sums) {
        this.sums = sums;
    }

    /**
     * Walks the camera's path with the Java rasterizer, or moves about a camera that stands still. It trains no model.
     * With neural culling, each step is the centre of a view cell, in which four frames are drawn.
     *
     * @param settings gives the size
     * @param steps the most steps, which are spread evenly over the path
     * @param viewpoints from which a view cell's ground truth is sampled
     * @param pictures gets each frame's number, and what draws that frame with its wrong pixels in red
     */
    public static CullingReport measure(
            Scene scene,
            RendererOptions options,
            RenderSettings settings,
            int steps,
            int viewpoints,
            BiConsumer<Integer, Supplier<Image>> pictures,
            ProgressListener listener) {
        Checks.inRange("the steps", steps, 1, MOST);
        Checks.inRange("the viewpoints", viewpoints, 1, MOST);
        PlannedScene.requireWhole(scene, "measuring");
        Backend backend = options.culling() == Culling.NEURAL ? options.backend() : Backend.CPU;
        try (Hardware hardware = Hardware.open(backend.inEngine(), options.threads(), listener)) {
            return new CullingReport(new CullingMeter(
                            scene,
                            options.config,
                            settings.options.get(FrameOptions.SIZE),
                            hardware,
                            pictures,
                            listener)
                    .measure(steps, viewpoints));
        }
    }

    public int frames() {
        return (int) sums.wrongShares().getCount();
    }

    /** Of all placed triangles. */
    public double culledShare() {
        return sums.triangles().culledShare();
    }

    /** Of those that are not visible. */
    public double hiddenCulledShare() {
        return sums.rated().hiddenCulledShare();
    }

    /** The visible that are culled, over the visible. */
    public double falseNegativeRate() {
        return sums.rated().falseNegativeRate();
    }

    /** The hidden that are kept, over the visible. */
    public double falsePositiveRate() {
        return sums.rated().falsePositiveRate();
    }

    /** The share of the pixels that show a wrong triangle. */
    public double pixelErrorRate() {
        return sums.wrongShares().getAverage();
    }

    /** The same for the worst frame. */
    public double worstPixelErrorRate() {
        return sums.wrongShares().getMax();
    }

    /** The connected patches of such pixels, as the mean of the frames. */
    public double errorRegions() {
        return (double) sums.regions() / frames();
    }

    /** The pixels of the largest patch in any frame. */
    public int largestErrorRegion() {
        return sums.largestRegion();
    }

    /** The view cells that were predicted; 0 unless the culling is neural. */
    public int cells() {
        return sums.cells();
    }

    /** For one cell, from the scene to its visible froxels and its far field. */
    public Duration predictionTime() {
        return sums.predicting().dividedBy(Math.max(1, cells()));
    }

    /** For one cell's ground truth. */
    public Duration samplingTime() {
        return sums.sampling().dividedBy(Math.max(1, cells()));
    }

    /** Empty if the scene has none. */
    public Optional<OfSplats> splats() {
        return sums.splats().isEmpty() ? Optional.empty() : Optional.of(new OfSplats(sums.splats()));
    }

    /** The same walk for the scene's splats, on black and without its meshes. */
    public static final class OfSplats {
        private final List<SplatEvaluator.Result> frames;

        private OfSplats(List<SplatEvaluator.Result> frames) {
            this.frames = frames;
        }

        /** Of those in view. */
        public double culledShare() {
            return shareOf(SplatEvaluator.Result::culled, SplatEvaluator.Result::inView);
        }

        /** Of those in view that contribute to no pixel. */
        public double hiddenCulledShare() {
            return shareOf(SplatEvaluator.Result::uselessCulled, SplatEvaluator.Result::useless);
        }

        /** In decibels, of the sRGB pictures against ones without culling; infinite if they are equal. */
        public double psnr() {
            return -10 * Math.log10(errors().average().orElseThrow());
        }

        /** The same for the worst frame. */
        public double worstPsnr() {
            return -10 * Math.log10(errors().max().orElseThrow());
        }

        private DoubleStream errors() {
            return frames.stream().mapToDouble(SplatEvaluator.Result::squaredError);
        }

        private double shareOf(
                ToLongFunction<SplatEvaluator.Result> part, ToLongFunction<SplatEvaluator.Result> whole) {
            return (double) frames.stream().mapToLong(part).sum()
                    / Math.max(1, frames.stream().mapToLong(whole).sum());
        }
    }
}
