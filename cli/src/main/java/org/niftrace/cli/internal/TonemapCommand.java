package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.Picture;
import org.niftrace.core.image.ToneMapping;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tonemap", description = "Exposes and tone-maps a linear image again, and keeps its alpha.")
final class TonemapCommand extends Subcommand {
    @Parameters(paramLabel = "IN", description = "An .exr, .hdr or .pfm file, or any other image.")
    @Input
    private Path input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT",
            description = "The picture, in any format that render writes. Linear ones are graded too.")
    @Output
    private Path output;

    @Mixin
    private final ToneOptions tone = new ToneOptions();

    @Override
    void run(Console console) {
        Image.requireSavable(output);
        ToneMapping toneMapping = tone.toneMapping();
        Picture picture = Picture.load(input, console);
        float automatic = ToneOptions.isLinear(output) ? 0 : picture.automaticExposure();
        ToneOptions.warnIfAlphaIsLost(picture.hasAlpha(), output, console);
        picture.withAutomaticExposure(automatic).toneMapped(toneMapping).save(output);
        ToneOptions.report(toneMapping, automatic, output, console);
        console.report("exposure", toneMapping.resolve(automatic).exposure());
        console.print(
                "Saved %s: %dx%d.",
                output, picture.color().width(), picture.color().height());
    }
}
