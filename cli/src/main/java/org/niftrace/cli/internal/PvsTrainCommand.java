package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.PvsNetwork;
import org.niftrace.api.PvsTrainingOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "train", description = "Trains a network for neural culling on random scenes. One is built in.")
final class PvsTrainCommand extends Subcommand {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The network, usually as .npv.")
    @Output
    private Path output;

    @Option(
            names = "--checkpoint",
            paramLabel = "DIR",
            description = "Keep the scenes and the optimizer here, and resume from them.")
    private @Nullable Path checkpoint;

    @Option(
            names = "--froxels",
            paramLabel = "N",
            description = "Froxels along the grid's side. Default: 128; the paper has 256.")
    private @Nullable Integer froxels;

    @Option(
            names = "--interleave",
            paramLabel = "N",
            description = "Froxels along a block's side. Default: 8; the paper has 16.")
    private @Nullable Integer interleave;

    @Option(names = "--unguided", description = "Read occupancy alone, as the paper does, and no depth buffers.")
    private boolean unguided;

    @Option(names = "--scenes", paramLabel = "N", description = "Default: 480.")
    private @Nullable Integer scenes;

    @Option(names = "--viewpoints", paramLabel = "N", description = "For each scene's ground truth. Default: 400.")
    private @Nullable Integer viewpoints;

    @Option(names = "--steps", paramLabel = "N", description = "Default: 3200.")
    private @Nullable Integer steps;

    @Option(
            names = "--alpha",
            paramLabel = "X",
            description = "The cost of a false positive; less is safer, and culls less. Default: 0.012.")
    private @Nullable Double alpha;

    @Option(names = "--repulsion", paramLabel = "X", description = "The weight of the repulsive loss. Default: 0.01.")
    private @Nullable Double repulsion;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
    private long seed;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Override
    void run(Console console) {
        PvsTrainingOptions options = checked(this::options);
        long start = System.nanoTime();
        PvsNetwork network = PvsNetwork.train(options, console);
        network.save(output);
        console.report("trainSeconds", secondsSince(start));
        InfoCommand.describe(network, console);
        console.print("Saved %s in %.1f s.", output, secondsSince(start));
    }

    private PvsTrainingOptions options() {
        PvsTrainingOptions.Builder builder = PvsTrainingOptions.builder()
                .checkpoint(checkpoint)
                .guided(!unguided)
                .seed(seed)
                .threads(processor.threads())
                .backend(processor.backend());
        ifGiven(froxels, builder::froxels);
        ifGiven(interleave, builder::interleave);
        ifGiven(scenes, builder::scenes);
        ifGiven(viewpoints, builder::viewpoints);
        ifGiven(steps, builder::steps);
        ifGiven(alpha, builder::alpha);
        ifGiven(repulsion, builder::repulsion);
        return builder.build();
    }
}
