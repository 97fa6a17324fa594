package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.BakeOptions;
import org.niftrace.api.VisibleSets;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Scene;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bake", description = "Finds the triangles that can be seen from each cell of a region.")
final class BakeCommand extends Subcommand {
    @Parameters(paramLabel = "SCENE", description = "A scene file, a 3D file such as glTF or PLY, or splats.")
    @Input
    private Path input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The sets, usually as .pvs.")
    @Output
    private Path output;

    @Option(
            names = "--region",
            paramLabel = "X,Y,Z,X,Y,Z",
            split = ",",
            hideParamSyntax = true,
            description =
                    "The minimum and maximum corner. Default: around the camera's path; for a still camera, a small scene too.")
    private final List<Double> region = new ArrayList<>();

    @Option(
            names = "--cells",
            paramLabel = "N",
            description = "The maximum number of cells. Default: a fortieth of the scene wide, and at most 512.")
    private @Nullable Integer cells;

    @Option(
            names = "--budget",
            paramLabel = "N",
            description = "Halve a cell that sees more triangles. Default: a twentieth of all, at most a million.")
    private @Nullable Long budget;

    @Option(
            names = "--resolution",
            paramLabel = "N",
            description = "Pixels along a visibility cube's edge. Default: 1024; 512 for a small scene.")
    private @Nullable Integer resolution;

    @Option(
            names = "--refinement",
            paramLabel = "N",
            description = "How often sampling may halve the smallest cell's side. Default: 2.")
    private @Nullable Integer refinement;

    @Option(
            names = "--tolerance",
            paramLabel = "X",
            description =
                    "The fraction of pixels in which neighbouring cubes may differ; 0 is a uniform grid. Default: 0.04.")
    private @Nullable Double tolerance;

    @Mixin
    private final ThresholdOption threshold = new ThresholdOption();

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    @Override
    void run(Console console) {
        BakeOptions options = checked(this::options);
        Scene scene = loader.load(input, console);
        long start = System.nanoTime();
        VisibleSets sets = VisibleSets.bake(scene, options, console);
        sets.save(output);
        console.report("bakeSeconds", secondsSince(start));
        console.report("placedTriangles", scene.placedTriangles());
        InfoCommand.describe(sets, console);
        console.print(
                "Saved %s in %.1f s. A cell sees %.1f %% of the scene.",
                output, secondsSince(start), 100 * sets.meanTriangles() / scene.placedTriangles());
    }

    private BakeOptions options() {
        BakeOptions.Builder builder =
                BakeOptions.builder().neuralThreshold(threshold.triangles()).threads(processor.threads());
        if (region.size() == 6) {
            builder.region(new Bounds(
                    region.get(0), region.get(1), region.get(2), region.get(3), region.get(4), region.get(5)));
        } else if (!region.isEmpty()) {
            throw new BadInputException("--region needs six numbers, not " + region.size());
        }
        ifGiven(cells, builder::cells);
        ifGiven(budget, builder::budget);
        ifGiven(resolution, builder::resolution);
        ifGiven(refinement, builder::refinement);
        ifGiven(tolerance, builder::tolerance);
        return builder.build();
    }
}
