package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.niftrace.api.FileKind;
import org.niftrace.api.Model;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "train", description = "Trains a model of one mesh, and measures its error.")
final class TrainCommand extends Subcommand {
    @Parameters(paramLabel = "MESH", description = "The mesh to learn.")
    @Input
    private Path input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "M.nif",
            description = "The model file.")
    @Output
    private Path output;

    @Mixin
    private final TrainingOptions training = new TrainingOptions();

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the first weights and the rays. Default: 0.")
    private long seed;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    @Override
    void run(Console console) {
        TrainingSettings settings = checked(() -> training.builder().seed(seed).build());
        int threads = processor.threads();
        if (FileKind.of(output) != FileKind.MODEL) {
            throw new BadInputException(output, "a model's name must end in ." + Model.EXTENSION);
        }
        SceneObject object = loader.loadObject(input, console);
        long start = System.nanoTime();
        Model model = Model.train(object, settings, processor.backend(), threads, console);
        double seconds = secondsSince(start);
        model.save(output);
        console.report("trainSeconds", seconds);
        console.print("Saved %s, trained in %.1f s.", output, seconds);
        InfoCommand.describe(model, console);
    }
}
