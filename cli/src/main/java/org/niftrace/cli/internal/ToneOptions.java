package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.FileKind;
import org.niftrace.api.Rendering;
import org.niftrace.core.image.ToneMapping;
import picocli.CommandLine.Option;

/** The options that make a {@link ToneMapping}. */
final class ToneOptions {
    @Option(
            names = "--exposure",
            paramLabel = "STOPS",
            description =
                    "For .png and .jpg: each stop doubles the light. Default: 0, or automatic for an imported file that would come out white.")
    private @Nullable Float exposure;

    @Option(
            names = "--tonemap",
            paramLabel = "NAME",
            description = "For .png and .jpg: none (the default), reinhard, aces or neutral.")
    private ToneMapping.Curve curve = ToneMapping.Curve.NONE;

    /** Warns if it will have no effect on the output. */
    ToneMapping toneMapping(Path output, Console console) {
        Float stops = exposure;
        ToneMapping toneMapping =
                Subcommand.checked(() -> stops == null ? ToneMapping.automatic(curve) : new ToneMapping(curve, stops));
        if (!toneMapping.resolve(0).equals(ToneMapping.NONE) && isLinear(output)) {
            console.warning(output + " stays linear; --exposure and --tonemap change only .png and .jpg");
        }
        return toneMapping;
    }

    /** Reports the exposure that a picture was saved with, and prints it if it was automatic. */
    static void report(ToneMapping toneMapping, Rendering picture, Path output, Console console) {
        float stops = isLinear(output)
                ? 0
                : toneMapping.resolve(picture.automaticExposure()).exposure();
        console.report("exposure", stops);
        if (toneMapping.automatic() && stops != 0) {
            console.print(
                    "Exposure: %.1f stops, set automatically for the file's strong lights. --exposure sets another.",
                    stops);
        }
    }

    private static boolean isLinear(Path output) {
        return Set.of(FileKind.LAYERED_IMAGE, FileKind.LINEAR_IMAGE).contains(FileKind.of(output));
    }
}
