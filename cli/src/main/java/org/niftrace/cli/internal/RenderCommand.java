package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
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
    @Parameters(
            paramLabel = "INPUT",
            description = "A scene file, a 3D file such as glTF or PLY, splats, or a .nif model.")
    @Input
    private Path input;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = ".png or .jpg (sRGB), or .exr, .hdr or .pfm (linear).")
    @Output
    private Path output;

    @Mixin
    private final StagingOptions staging = new StagingOptions();

    @Mixin
    private final RenderAction action = new RenderAction();

    @Mixin
    private final TrainingOptions training = new TrainingOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    @Override
    void run(Console console) {
        TrainingSettings settings = checked(() -> training.builder().build());
        RenderAction.Source source = new RenderAction.Source() {
            @Override
            public Scene make(RendererOptions options, double aspect) {
                boolean sequence = action.isSequence(output);
                return staging.load(
                                input,
                                light -> loader.load(input, sequence, light, console),
                                aspect,
                                action.isTurntable() ? StagingOptions.Use.TURNTABLE : StagingOptions.Use.PICTURE,
                                console)
                        .scene();
            }

            @Override
            public void saveIfAsked(Consumer<Path> saver) {
                staging.saveIfAsked(saver, console);
            }

            @Override
            public boolean choosesCamera() {
                return staging.choosesCamera();
            }
        };
        action.render(source, RenderSettings.builder(), settings, output, farm(), console);
    }
}
