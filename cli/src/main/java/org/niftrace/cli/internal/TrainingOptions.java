package org.niftrace.cli.internal;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that make a {@link TrainingSettings}. */
final class TrainingOptions {
    @Option(
            names = "--preset",
            paramLabel = "NAME",
            description = "default, high, paper or paper-low. The options below change one of its values.")
    private Preset preset = Preset.DEFAULT;

    @Option(names = "--steps", paramLabel = "N", description = "Steps of the optimizer.")
    private @Nullable Integer steps;

    @Option(names = "--batch", paramLabel = "N", description = "Rays in each training step.")
    private @Nullable Integer batch;

    @Option(names = "--learning-rate", paramLabel = "X", description = "Adam's initial learning rate.")
    private @Nullable Float learningRate;

    @Option(names = "--voxels", paramLabel = "V", description = "Voxels along each side, a power of two.")
    private @Nullable Integer voxels;

    @Option(names = "--points", paramLabel = "H", description = "Voxel faces that one inference sees.")
    private @Nullable Integer points;

    @Option(names = "--levels", paramLabel = "N", description = "Levels of the hash grid.")
    private @Nullable Integer levels;

    @Option(names = "--features", paramLabel = "N", description = "Values in an entry of the hash grid.")
    private @Nullable Integer features;

    @Option(names = "--hash-bits", paramLabel = "N", description = "The first level has 2^N entries.")
    private @Nullable Integer hashBits;

    @Option(names = "--width", paramLabel = "N", description = "Neurons of a hidden layer, a multiple of 16.")
    private @Nullable Integer width;

    @Option(names = "--hidden-layers", paramLabel = "N", description = "Hidden layers of the network.")
    private @Nullable Integer hiddenLayers;

    @Option(names = "--glass", description = "Learn the inside too, so that any material can be solid glass.")
    private boolean glass;

    TrainingSettings.Builder builder() {
        TrainingSettings.Builder builder = TrainingSettings.builder(preset).glass(glass);
        Subcommand.ifGiven(steps, builder::steps);
        Subcommand.ifGiven(batch, builder::batch);
        Subcommand.ifGiven(learningRate, builder::learningRate);
        Subcommand.ifGiven(voxels, builder::voxels);
        Subcommand.ifGiven(points, builder::points);
        Subcommand.ifGiven(levels, builder::levels);
        Subcommand.ifGiven(features, builder::features);
        Subcommand.ifGiven(hashBits, builder::hashBits);
        Subcommand.ifGiven(width, builder::width);
        Subcommand.ifGiven(hiddenLayers, builder::hiddenLayers);
        return builder;
    }

    static Preset parsePreset(String name) {
        return Stream.of(Preset.values())
                .filter(preset -> preset.label().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new TypeConversionException("expected one of "
                        + Stream.of(Preset.values()).map(Preset::label).toList() + " but was '" + name + "'"));
    }
}
