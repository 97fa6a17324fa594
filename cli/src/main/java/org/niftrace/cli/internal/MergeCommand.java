package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.niftrace.api.Denoiser;
import org.niftrace.api.Rendering;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ToneMapping;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Combines the parts of one render, each made with --samples A-B.")
final class MergeCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PART.exr", description = "The parts, in any order.")
    @Input
    private final List<Path> parts = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The picture, in any format that render writes.")
    @Output
    private Path output;

    @Option(
            names = "--denoiser",
            paramLabel = "NAME",
            description = "builtin or oidn, for parts that were rendered with --denoise. Default: as render would.")
    private Denoiser denoiser = Denoiser.AUTO;

    @Mixin
    private final ToneOptions tone = new ToneOptions();

    @Override
    void run(Console console) {
        Image.requireSavable(output);
        ToneMapping toneMapping = tone.toneMapping(output, console);
        Rendering merged = Rendering.merge(parts, denoiser, console);
        merged.save(output, toneMapping);
        ToneOptions.warnIfAlphaIsLost(merged.picture().hasAlpha(), output, console);
        ToneOptions.report(toneMapping, merged.automaticExposure(), output, console);
        console.report("parts", parts.size());
        console.report("samples", merged.samples());
        console.report("denoiser", merged.denoiser().map(Denoiser::label).orElse("none"));
        console.report("complete", merged.isComplete());
        console.print("Saved %s: %d samples per pixel from %d parts.", output, merged.samples(), parts.size());
    }
}
