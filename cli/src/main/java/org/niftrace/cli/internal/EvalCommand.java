package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Culling;
import org.niftrace.api.CullingReport;
import org.niftrace.api.FrameFiles;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Track;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "eval",
        description = "Walks the camera's path, and measures what a way of culling saves and gets wrong.")
final class EvalCommand extends Subcommand {
    @Parameters(paramLabel = "SCENE", description = "A scene file, a 3D file such as glTF or PLY, or splats.")
    @Input
    private Path input;

    @Mixin
    private final CullingOptions culling = new CullingOptions();

    @Option(names = "--size", paramLabel = "WxH", description = "In pixels. Default: ${DEFAULT-VALUE}.")
    private String size = "512x512";

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "The most frames of the walk. Default: 200; for neural culling, 20 cells of four frames.")
    private @Nullable Integer steps;

    @Option(
            names = "--viewpoints",
            paramLabel = "N",
            description =
                    "Viewpoints that sample a cell's ground truth, for neural culling. Default: ${DEFAULT-VALUE}.")
    private int viewpoints = 1000;

    @Option(
            names = "--picture",
            paramLabel = "P.png",
            description = "Draw the wrong pixels in red: of each frame with #### in the name, and else of the first.")
    @Output
    private @Nullable Path picture;

    @Mixin
    private final ThresholdOption threshold = new ThresholdOption();

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    private boolean hasDrawn;

    @Override
    void run(Console console) {
        ifGiven(picture, Image::requireSavable);
        RendererOptions options = checked(() -> culling.addTo(RendererOptions.builder())
                .neuralThreshold(threshold.triangles())
                .threads(processor.threads())
                .backend(processor.backend())
                .build());
        RenderSettings settings =
                checked(() -> RenderSettings.builder().set("size", size).build());
        int walked = steps != null ? steps : options.culling() == Culling.NEURAL ? 20 : 200;
        requireCount("--steps", walked, Track.LAST_FRAME + 1);
        requireCount("--viewpoints", viewpoints, Track.LAST_FRAME + 1);
        CullingReport found = CullingReport.measure(
                loader.load(input, console),
                options,
                settings,
                walked,
                viewpoints,
                (frame, image) -> save(frame, image, console),
                console);
        console.report("culling", options.culling().label());
        console.report("frames", found.frames());
        console.report("culledShare", found.culledShare());
        console.report("hiddenCulledShare", found.hiddenCulledShare());
        console.report("falseNegativeRate", found.falseNegativeRate());
        console.report("falsePositiveRate", found.falsePositiveRate());
        console.report("pixelErrorRate", found.pixelErrorRate());
        console.report("worstPixelErrorRate", found.worstPixelErrorRate());
        console.report("errorRegions", found.errorRegions());
        console.report("largestErrorRegion", found.largestErrorRegion());
        console.print("Frames     %d", found.frames());
        console.print(
                "Culled     %.2f %% of all triangles, %.2f %% of the hidden%s",
                100 * found.culledShare(), 100 * found.hiddenCulledShare(), found.cells() > 0 ? " froxels" : "");
        console.print(
                "False      %.3f %% negatives, %.0f %% positives, of the visible",
                100 * found.falseNegativeRate(), 100 * found.falsePositiveRate());
        console.print(
                "Pixels     %.3f %% wrong, %.3f %% in the worst frame",
                100 * found.pixelErrorRate(), 100 * found.worstPixelErrorRate());
        console.print(
                "Regions    %.1f a frame, the largest of %d pixels", found.errorRegions(), found.largestErrorRegion());
        if (found.cells() > 0) {
            double predicting = found.predictionTime().toNanos() / 1e9;
            double sampling = found.samplingTime().toNanos() / 1e9;
            console.report("cells", found.cells());
            console.report("predictionSeconds", predicting);
            console.report("samplingSeconds", sampling);
            console.print(
                    "Cells      %d, each predicted in %.2f s and sampled in %.2f s",
                    found.cells(), predicting, sampling);
        }
        found.splats().ifPresent(splats -> {
            console.report("splatsCulledShare", splats.culledShare());
            console.report("splatsHiddenCulledShare", splats.hiddenCulledShare());
            console.report("splatsPsnr", splats.psnr());
            console.report("splatsWorstPsnr", splats.worstPsnr());
            console.print(
                    "Splats     %.1f %% culled, %.1f %% of the hidden; %.1f dB, %.1f dB in the worst frame",
                    100 * splats.culledShare(), 100 * splats.hiddenCulledShare(), splats.psnr(), splats.worstPsnr());
        });
    }

    private void save(int frame, Supplier<Image> image, Console console) {
        if (picture != null && (!hasDrawn || FrameFiles.isNumbered(picture))) {
            hasDrawn = true;
            Path file = FrameFiles.numbered(picture, frame);
            console.willWrite(file);
            image.get().save(file);
        }
    }
}
