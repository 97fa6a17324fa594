package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Culling;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.BadInputException;
import picocli.CommandLine.Option;

/** The options that say what the rasterizer draws. */
final class CullingOptions {
    @Option(
            names = "--culling",
            paramLabel = "MODE",
            description = "none, occlusion or baked. Default: occlusion; baked with --pvs.")
    private @Nullable Culling culling;

    @Option(names = "--pvs", paramLabel = "FILE", description = "The visible sets for baked culling, from pvs bake.")
    private @Nullable Path sets;

    List<Path> inputs() {
        return Stream.ofNullable(sets).toList();
    }

    RendererOptions.Builder addTo(RendererOptions.Builder options) {
        if (sets != null && culling != null && culling != Culling.BAKED) {
            throw new BadInputException("--pvs is for --culling baked, not " + culling.label());
        }
        Subcommand.ifGiven(sets == null ? culling : Culling.BAKED, options::culling);
        return options.visibleSets(sets);
    }
}
