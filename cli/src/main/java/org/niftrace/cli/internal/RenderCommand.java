package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.RenderSettings;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Scene;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "render",
        description = "Renders a scene file or a mesh. A missing model is trained, and kept in the cache.")
final class RenderCommand extends Subcommand {
    @Parameters(paramLabel = "INPUT", description = "A scene file, a glTF file, a mesh or a .nif model.")
    @Input
    private Path input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = ".png or .jpg (sRGB), or .exr, .hdr or .pfm (linear).")
    @Output
    private Path output;

    @Option(
            names = "--camera",
            paramLabel = "NAME|INDEX",
            description = "One of the file's cameras, counted from 0. Default: the first.")
    private @Nullable String camera;

    @Mixin
    private final PictureOptions picture = new PictureOptions();

    @Mixin
    private final TrainingOptions training = new TrainingOptions();

    @Mixin
    private final InputOptions inputOptions = new InputOptions();

    @Override
    void run(Console console) {
        TrainingSettings settings = checked(() -> training.builder().build());
        picture.render(options -> load(console), RenderSettings.builder(), settings, output, farm(), console);
    }

    private Scene load(Console console) {
        Scene scene = inputOptions.load(input, picture.isSequence(output), console);
        try {
            return camera == null ? scene : scene.withCamera(camera);
        } catch (BadInputException unknown) {
            throw new BadInputException(input, String.valueOf(unknown.getMessage()));
        }
    }
}
