package org.niftrace.api;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.niftrace.api.internal.CullingMeter;
import org.niftrace.api.internal.Hardware;
import org.niftrace.api.internal.PreparedScene;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Scene;

/**
 * What a way of culling keeps and gets wrong along a walk. A triangle is <i>visible</i> if a pixel's centre shows it.
 * Rates are ratios of sums over all frames. For {@link Culling#NEURAL}, the three that speak of the visible count
 * occupied froxels instead, and a froxel is visible if any of a cell's viewpoints sees a surface in it.
 *
 * @param culledShare of all placed triangles
 * @param hiddenCulledShare of those that are not visible
 * @param falseNegativeRate the visible triangles that are culled, over the visible
 * @param falsePositiveRate the hidden triangles that are kept, over the visible
 * @param pixelErrorRate the share of the pixels that show a wrong triangle
 * @param worstPixelErrorRate the same for the worst frame
 * @param errorRegions the connected patches of such pixels, as the mean of the frames
 * @param largestErrorRegion the pixels of the largest patch in any frame
 * @param cells the view cells that were predicted; 0 unless the culling is neural
 * @param predictionTime for one cell, from the scene to its visible froxels and its far field
 * @param samplingTime for one cell's ground truth
 * @param splats empty if the scene has none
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
        int largestErrorRegion,
        int cells,
        Duration predictionTime,
        Duration samplingTime,
        Optional<OfSplats> splats) {
    /**
     * The same walk for the scene's splats, on black and without its meshes.
     *
     * @param culledShare of those in view
     * @param hiddenCulledShare of those in view that contribute to no pixel
     * @param psnr in decibels, of the sRGB pictures against ones without culling; infinite if they are equal
     * @param worstPsnr the same for the worst frame
     */
    public record OfSplats(double culledShare, double hiddenCulledShare, double psnr, double worstPsnr) {}

    private static final int MOST = 100_000;

    /**
     * Walks the camera's path with the Java rasterizer, or moves about a camera that stands still. It trains nothing.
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
        PreparedScene.requireWhole(scene, "measuring");
        Backend backend = options.culling() == Culling.NEURAL ? options.backend() : Backend.CPU;
        try (Hardware hardware = Hardware.open(backend, options.threads(), listener)) {
            return new CullingMeter(scene, options, settings, hardware, pictures, listener).measure(steps, viewpoints);
        }
    }
}
