package org.niftrace.cli.internal;

import org.niftrace.api.RendererOptions;
import picocli.CommandLine.Option;

/** The option that decides about the objects that have no tag. */
final class ThresholdOption {
    @Option(
            names = "--neural-threshold",
            paramLabel = "N",
            description = "Untagged objects of N triangles or more get models. Default: ${DEFAULT-VALUE}.")
    private int triangles = RendererOptions.DEFAULT_NEURAL_THRESHOLD;

    int triangles() {
        return triangles;
    }
}
