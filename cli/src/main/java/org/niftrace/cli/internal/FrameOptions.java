package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Geometry;
import org.niftrace.api.Primary;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.BadInputException;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that renders. */
final class FrameOptions {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9})[xX](\\d{1,9})");

    @Option(
            names = "--size",
            paramLabel = "WxH",
            description = "In pixels. Default: 1280x720; 960x540 for demo, and 320x180 for bench.")
    private @Nullable String size;

    @Option(names = "--spp", paramLabel = "N", description = "Samples per pixel. Default: 64.")
    private @Nullable Integer samples;

    @Option(
            names = "--bounces",
            paramLabel = "N",
            description = "Scattering events on a path; 1 is direct light only. Default: 8.")
    private @Nullable Integer bounces;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the noise. Default: 0.")
    private @Nullable Long seed;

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

    List<Path> inputs() {
        return culling.inputs();
    }

    RenderSettings settings(RenderSettings.Builder defaults) {
        return Subcommand.checked(() -> {
            Subcommand.ifGiven(size, text -> setSize(text, defaults));
            Subcommand.ifGiven(samples, defaults::samples);
            Subcommand.ifGiven(bounces, defaults::bounces);
            Subcommand.ifGiven(seed, defaults::seed);
            return defaults.build();
        });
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

    static RenderSettings.Builder setSize(String text, RenderSettings.Builder builder) {
        Matcher sides = SIZE.matcher(text);
        if (!sides.matches()) {
            throw new BadInputException("--size must look like 1280x720, not '" + text + "'");
        }
        return builder.size(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)));
    }
}
