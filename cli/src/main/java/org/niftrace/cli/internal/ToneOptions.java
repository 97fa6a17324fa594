package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Set;
import org.niftrace.api.FileKind;
import org.niftrace.core.image.ToneMapping;
import picocli.CommandLine.Option;

/** The options that make a {@link ToneMapping}. */
final class ToneOptions {
    @Option(
            names = "--exposure",
            paramLabel = "STOPS",
            description = "For .png and .jpg: each stop doubles the light. Default: 0.")
    private float exposure;

    @Option(
            names = "--tonemap",
            paramLabel = "NAME",
            description = "For .png and .jpg: none (the default), reinhard, aces or neutral.")
    private ToneMapping.Curve curve = ToneMapping.Curve.NONE;

    /** Warns if it will have no effect on the output. */
    ToneMapping toneMapping(Path output, Console console) {
        ToneMapping toneMapping = Subcommand.checked(() -> new ToneMapping(curve, exposure));
        if (!toneMapping.equals(ToneMapping.NONE)
                && Set.of(FileKind.LAYERED_IMAGE, FileKind.LINEAR_IMAGE).contains(FileKind.of(output))) {
            console.warning(output + " stays linear; --exposure and --tonemap change only .png and .jpg");
        }
        return toneMapping;
    }
}
