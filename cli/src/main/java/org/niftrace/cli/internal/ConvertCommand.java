package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.Model;
import org.niftrace.api.RenderFarm;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.scene.Scene;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "convert",
        description = "Trains a scene's models, and writes a folder that holds all that the scene needs.")
final class ConvertCommand extends Subcommand {
    @Parameters(paramLabel = "INPUT", description = "A scene file, a 3D file such as glTF or PLY, or splats.")
    @Input
    private Path input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for scene.json and its files. What it already has is not made again.")
    private Path folder;

    @Mixin
    private final ThresholdOption threshold = new ThresholdOption();

    @Option(names = "--no-meshes", description = "Leave out the triangles that the models stand for.")
    private boolean noMeshes;

    @Option(
            names = {"--pvs", "--trimmed-to"},
            paramLabel = "FILE",
            description = "Leave out the triangles of neural objects that no cell of these sets sees.")
    @Input
    private @Nullable Path sets;

    @Mixin
    private final TrainingOptions training = new TrainingOptions();

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    /** The folder and its scene file count as inputs so that {@code --report} cannot overwrite them. */
    @Override
    List<Path> inputs() {
        return Stream.concat(super.inputs().stream(), Stream.of(folder, Converter.sceneFileIn(folder)))
                .toList();
    }

    @Override
    void run(Console console) {
        Paging paging = loader.paging(noMeshes || sets != null ? Paging.DEFAULT : Paging.FOR_CONVERSION);
        ConversionOptions options = checked(() -> ConversionOptions.builder()
                .pageAbove(paging.above())
                .neuralThreshold(threshold.triangles())
                .trimmedTo(sets)
                .meshes(!noMeshes)
                .training(training.builder().build())
                .threads(processor.threads())
                .backend(processor.backend())
                .build());
        Converter.requireUsable(folder);
        long start = System.nanoTime();
        Scene scene = loader.loadToCopy(input, paging, console);
        RenderFarm farm = farm();
        Conversion conversion = farm == null
                ? Converter.convert(scene, folder, options, console)
                : farm.convert(scene, folder, options, console);
        double seconds = secondsSince(start);
        long modelBytes =
                conversion.models().stream().mapToLong(Model::fileBytes).sum();

        console.report("convertSeconds", seconds);
        console.report("neuralObjects", conversion.models().size());
        console.report("modelBytes", modelBytes);
        console.report(
                "objects",
                conversion.objects().stream().map(ConversionTable::figures).toList());
        ConversionTable.print(conversion.objects(), console);
        PlanTable.report(conversion.plan(), console);
        console.print("%s", PlanTable.summary(conversion.plan()));
        console.report("triangles", conversion.triangles());
        console.report("trianglesKept", conversion.trianglesKept());
        if (conversion.trianglesKept() < conversion.triangles()) {
            console.print(
                    "Kept %,d of %,d triangles (%.1f %%).",
                    conversion.trianglesKept(),
                    conversion.triangles(),
                    100.0 * conversion.trianglesKept() / conversion.triangles());
        }
        console.print(
                "Saved %s in %.1f s (models: %d, %.1f MB).",
                conversion.sceneFile(), seconds, conversion.models().size(), modelBytes / 1e6);
    }
}
