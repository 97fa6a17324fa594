package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    private final List<Path> parts = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The picture, in any format that render writes.")
    private Path output;

    @Mixin
    private final ToneOptions tone = new ToneOptions();

    @Override
    List<Path> inputs() {
        return parts;
    }

    @Override
    List<Path> outputs() {
        return List.of(output);
    }

    @Override
    int run(Console console, Map<String, Object> report) {
        Image.requireSavable(output);
        ToneMapping toneMapping = tone.toneMapping(output, console);
        Rendering merged = Rendering.merge(parts, console);
        merged.save(output, toneMapping);
        report.put("parts", parts.size());
        report.put("samples", merged.samples());
        report.put("complete", merged.isComplete());
        console.print("Saved %s: %d samples per pixel from %d parts.", output, merged.samples(), parts.size());
        return Main.SUCCESS;
    }
}
