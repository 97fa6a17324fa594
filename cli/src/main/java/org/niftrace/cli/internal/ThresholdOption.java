package org.niftrace.cli.internal;

import org.niftrace.api.RendererOptions;
import picocli.CommandLine.Option;

/** The triangle count from which objects without a {@code "neural"} key get models. */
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
