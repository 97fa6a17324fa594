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
 * How much a culling mode removes along a camera path, and what it gets wrong. A triangle is <i>visible</i> if it shows
 * at a pixel's centre. Rates are ratios of sums over all frames, and fractions run from 0 to 1. For
 * {@link Culling#NEURAL}, {@link #hiddenCulledShare} and the false negative and false positive rates count occupied
 * froxels (frustum voxels) instead of triangles; a froxel is visible if any viewpoint of the view cell sees a surface
 * in it. Immutable.
 */
public final class CullingReport {
    private static final int MAX_COUNT = 100_000;

    private final CullingMeter.Sums sums;

    private CullingReport(CullingMeter.Sums sums) {
        this.sums = sums;
    }

    /**
     * Walks the camera's path with the Java rasterizer, or moves about a camera that stands still. It trains no
     * geometry model. With neural culling, each step is the centre of a view cell, in which four frames are drawn.
     *
     * @param settings only the image size is used
     * @param steps the maximum number of steps, which are spread evenly over the path
     * @param viewpoints how many viewpoints sample a view cell's ground truth, for neural culling
     * @param pictures receives each frame's number, and a supplier of that frame with its wrong pixels in red
     */
    public static CullingReport measure(
            Scene scene,
            RendererOptions options,
            RenderSettings settings,
            int steps,
            int viewpoints,
            BiConsumer<Integer, Supplier<Image>> pictures,
            ProgressListener listener) {
        Checks.inRange("the steps", steps, 1, MAX_COUNT);
        Checks.inRange("the viewpoints", viewpoints, 1, MAX_COUNT);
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
        return (int) sums.pixelErrorRates.getCount();
    }

    /** The fraction of all instanced triangles that is culled. */
    public double culledShare() {
        return sums.triangles.culledShare();
    }

    /** The fraction of the hidden triangles that is culled. */
    public double hiddenCulledShare() {
        return sums.rated.hiddenCulledShare();
    }

    /** Visible triangles that are culled, divided by all visible ones. */
    public double falseNegativeRate() {
        return sums.rated.falseNegativeRate();
    }

    /** Hidden triangles that are kept, divided by all visible ones. It can exceed 1. */
    public double falsePositiveRate() {
        return sums.rated.falsePositiveRate();
    }

    /** The fraction of the pixels that show a wrong triangle. */
    public double pixelErrorRate() {
        return sums.pixelErrorRates.getAverage();
    }

    /** The {@link #pixelErrorRate} of the worst frame. */
    public double worstPixelErrorRate() {
        return sums.pixelErrorRates.getMax();
    }

    /** The mean number of connected regions of wrong pixels in a frame. */
    public double errorRegions() {
        return (double) sums.regions / frames();
    }

    /** The size of the largest such region in any frame, in pixels. */
    public int largestErrorRegion() {
        return sums.largestRegion;
    }

    /** The view cells that were predicted; 0 unless the culling is neural. */
    public int cells() {
        return sums.cells;
    }

    /** The mean time to predict one cell's visible froxels and its far field from the scene. */
    public Duration predictionTime() {
        return sums.predicting.dividedBy(Math.max(1, cells()));
    }

    /** The mean time to sample one cell's ground truth. */
    public Duration samplingTime() {
        return sums.sampling.dividedBy(Math.max(1, cells()));
    }

    /** The figures for Gaussian splats; empty if the scene has none. */
    public Optional<OfSplats> splats() {
        return sums.splats.isEmpty() ? Optional.empty() : Optional.of(new OfSplats(sums.splats));
    }

    /** The figures for the scene's splats along the same path, drawn on black and without the meshes. */
    public static final class OfSplats {
        private final List<SplatEvaluator.Result> frames;

        private OfSplats(List<SplatEvaluator.Result> frames) {
            this.frames = frames;
        }

        /** The fraction of the splats in view that is culled. */
        public double culledShare() {
            return fractionOf(SplatEvaluator.Result::culled, SplatEvaluator.Result::inView);
        }

        /** Of the splats in view that contribute to no pixel, the fraction that is culled. */
        public double hiddenCulledShare() {
            return fractionOf(SplatEvaluator.Result::noncontributingCulled, SplatEvaluator.Result::noncontributing);
        }

        /** In decibels, of the sRGB pictures against ones without culling; infinite if they are equal. */
        public double psnr() {
            return -10 * Math.log10(errors().average().orElseThrow());
        }

        /** The {@link #psnr} of the worst frame. */
        public double worstPsnr() {
            return -10 * Math.log10(errors().max().orElseThrow());
        }

        private DoubleStream errors() {
            return frames.stream().mapToDouble(SplatEvaluator.Result::squaredError);
        }

        private double fractionOf(
                ToLongFunction<SplatEvaluator.Result> part, ToLongFunction<SplatEvaluator.Result> whole) {
            return (double) frames.stream().mapToLong(part).sum()
                    / Math.max(1, frames.stream().mapToLong(whole).sum());
        }
    }
}
