package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.FileKind;
import org.niftrace.api.Rendering;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;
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
            description = "For .png and .jpg: none (the default), agx, neutral, aces or reinhard.")
    private ToneMapping.Curve curve = ToneMapping.Curve.NONE;

    ToneMapping toneMapping() {
        Float stops = exposure;
        return Subcommand.checked(() -> stops == null ? ToneMapping.automatic(curve) : new ToneMapping(curve, stops));
    }

    static void warnIfAlphaIsLost(boolean hasAlpha, Path output, Console console) {
        if (hasAlpha && !String.valueOf(output.getFileName()).matches("(?is).*\\.(png|exr)")) {
            console.warning(output + " cannot hold alpha, so its background is "
                    + (isLinear(output) ? "black" : "white") + "; .png and .exr can");
        }
    }

    static void noteIfBackgroundDarkens(Scene scene, Rendering picture, Path output, Console console) {
        if (isLinear(output) && scene.background().color().max() > 0 && picture.automaticExposure() != 0) {
            console.note(
                    output
                            + " needs a lower exposure, which will darken its background too; --background transparent avoids that");
        }
    }

    /** Warns if it will have no effect on the output. */
    ToneMapping toneMapping(Path output, Console console) {
        ToneMapping toneMapping = toneMapping();
        if (!toneMapping.resolve(0).equals(ToneMapping.NONE) && isLinear(output)) {
            console.warning(output + " stays linear; --exposure and --tonemap change only .png and .jpg");
        }
        return toneMapping;
    }

    /** Reports the exposure that a picture was saved with, and prints it if it was automatic. */
    static void report(ToneMapping toneMapping, float automaticExposure, Path output, Console console) {
        float stops =
                isLinear(output) ? 0 : toneMapping.resolve(automaticExposure).exposure();
        console.report("exposure", stops);
        if (toneMapping.automatic() && stops != 0) {
            console.print(
                    "Exposure: %.1f stops, set automatically for the file's strong lights. --exposure sets another.",
                    stops);
        }
    }

    static boolean isLinear(Path output) {
        return Set.of(FileKind.LAYERED_IMAGE, FileKind.LINEAR_IMAGE).contains(FileKind.of(output));
    }
}
