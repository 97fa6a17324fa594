package org.niftrace.cli.internal;

import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that renders. */
final class RenderFlags {
    private final SettingFlags flags = new SettingFlags();

    @Mixin
    private final ThresholdOption threshold = new ThresholdOption();

    @Option(
            names = "--primary",
            paramLabel = "NAME",
            description =
                    "What finds the camera's hits: java, gl or traced. Default: java; gl with CUDA; traced if a mesh is missing.")
    private Primary primary = Primary.AUTO;

    @Mixin
    private final CullingOptions culling = new CullingOptions();

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Spec(Spec.Target.MIXEE)
    void addFlagsTo(CommandSpec command) {
        flags.addTo(command, SettingFlags.BASIC::contains);
    }

    RenderSettings settings(RenderSettings.Builder defaults) {
        return Subcommand.checked(() -> flags.applyTo(defaults).build());
    }

    RendererOptions options(Geometry geometry, TrainingSettings training) {
        return Subcommand.checked(() -> culling.addTo(RendererOptions.builder())
                .geometry(geometry)
                .neuralThreshold(threshold.triangles())
                .training(training)
                .threads(processor.threads())
                .backend(processor.backend())
                .primary(primary)
                .build());
    }
}
