package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.FileKind;
import org.niftrace.api.RenderSettings;
import org.niftrace.cli.internal.Subcommand.Output;
import org.niftrace.core.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say which samples a picture takes, what it keeps of them, and when it stops. */
final class FilmOptions {
    private final SettingFlags flags = new SettingFlags();

    @Option(
            names = {"--samples", "--sample-range"},
            paramLabel = "A-B",
            description = "Render only these of the --spp samples, counted from 0, as a part for merge.")
    private @Nullable Range samples;

    @Option(
            names = "--checkpoint",
            paramLabel = "FILE",
            description = "Keep the progress in this file, and go on from it if it exists.")
    @Output
    private @Nullable Path checkpoint;

    @Spec(Spec.Target.MIXEE)
    void addFlagsTo(CommandSpec command) {
        flags.addTo(command, name -> !SettingFlags.BASIC.contains(name));
    }

    RenderSettings addTo(RenderSettings basic, Path output) {
        RenderSettings settings = Subcommand.checked(() -> {
            RenderSettings.Builder builder = flags.applyTo(basic.toBuilder()).checkpoint(checkpoint);
            Subcommand.ifGiven(samples, range -> builder.sampleRange(range.first(), range.last()));
            return builder.build();
        });
        if ((settings.isPart() || !settings.aovs().isEmpty()) && FileKind.of(output) != FileKind.LAYERED_IMAGE) {
            throw new BadInputException(output, (settings.isPart() ? "--samples" : "--aov") + " needs an .exr file");
        }
        if (!settings.isPart()) {
            settings.denoiser().requireInstalled();
        }
        return settings;
    }
}
