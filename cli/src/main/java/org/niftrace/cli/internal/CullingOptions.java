package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Culling;
import org.niftrace.api.RendererOptions;
import org.niftrace.cli.internal.Subcommand.Input;
import org.niftrace.core.BadInputException;
import picocli.CommandLine.Option;

/** The options that say what the rasterizer draws. */
final class CullingOptions {
    @Option(
            names = "--culling",
            paramLabel = "MODE",
            description = "none, occlusion, baked or neural. Default: occlusion, or that of the options below.")
    private @Nullable Culling culling;

    @Option(
            names = {"--pvs", "--visible-sets"},
            paramLabel = "FILE",
            description = "The visible sets for baked culling, from pvs bake.")
    @Input
    private @Nullable Path sets;

    @Option(
            names = "--cell-radius",
            paramLabel = "X",
            description = "The radius of a view cell for neural culling, in the scene's units. Default: 0.3.")
    private @Nullable Double radius;

    @Option(
            names = "--pvs-network",
            paramLabel = "FILE",
            description = "The network for neural culling, from pvs train. Default: the built-in one.")
    @Input
    private @Nullable Path network;

    RendererOptions.Builder addTo(RendererOptions.Builder options) {
        Culling mode = implied(culling, "--pvs", sets, Culling.BAKED);
        mode = implied(mode, "--cell-radius", radius, Culling.NEURAL);
        mode = implied(mode, "--pvs-network", network, Culling.NEURAL);
        Subcommand.ifGiven(mode, options::culling);
        Subcommand.ifGiven(radius, options::cellRadius);
        return options.visibleSets(sets).pvsNetwork(network);
    }

    /** The mode that an option implies if it was given, and else {@code mode}. Refuses a conflict between them. */
    private static @Nullable Culling implied(
            @Nullable Culling mode, String option, @Nullable Object value, Culling own) {
        if (value != null && mode != null && mode != own) {
            throw new BadInputException(option + " is for --culling " + own.label() + ", not " + mode.label());
        }
        return value == null ? mode : own;
    }
}
