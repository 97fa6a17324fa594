package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Aov;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.internal.CommandFiles;
import org.niftrace.core.BadInputException;
import picocli.CommandLine.Option;

/** The options that say which samples a picture takes, what it keeps of them, and when it stops. */
final class FilmOptions {
    @Option(
            names = "--aov",
            paramLabel = "LIST",
            split = ",",
            description = "Layers of an .exr file: any of albedo, normal, depth, instance and alpha.")
    private List<Aov> aovs = new ArrayList<>();

    @Option(names = "--denoise", description = "Filter the noise, guided by albedo, normal and depth.")
    private boolean denoise;

    @Option(
            names = "--clamp",
            paramLabel = "X",
            description = "Against fireflies: limit the light that has scattered twice or more to X.")
    private @Nullable Float clamp;

    @Option(
            names = {"--samples", "--sample-range"},
            paramLabel = "A-B",
            converter = Range.Reader.class,
            description = "Render only these of the --spp samples, counted from 0, as a part for merge.")
    private @Nullable Range samples;

    @Option(
            names = "--time-limit",
            paramLabel = "S",
            description = "Stop a frame after S seconds of rendering, if it has not reached --spp by then.")
    private @Nullable Double seconds;

    @Option(
            names = "--checkpoint",
            paramLabel = "FILE",
            description = "Keep the progress in this file, and go on from it if it exists.")
    private @Nullable Path checkpoint;

    Optional<Path> checkpoint() {
        return Optional.ofNullable(checkpoint);
    }

    /** Adds all but the checkpoint, whose name may depend on the frame. */
    RenderSettings addTo(RenderSettings settings, Path output) {
        if ((samples != null || !aovs.isEmpty()) && !CommandFiles.isLayeredImage(output)) {
            throw new BadInputException(output, (samples != null ? "--samples" : "--aov") + " needs an .exr file");
        }
        RenderSettings.Builder builder =
                settings.toBuilder().aovs(Set.copyOf(aovs)).denoise(denoise);
        return Subcommand.checked(() -> {
            Subcommand.ifGiven(clamp, builder::clamp);
            Subcommand.ifGiven(samples, range -> builder.sampleRange(range.first(), range.last()));
            Subcommand.ifGiven(seconds, limit -> builder.timeLimit(Duration.ofNanos((long) (limit * 1e9))));
            return builder.build();
        });
    }
}
