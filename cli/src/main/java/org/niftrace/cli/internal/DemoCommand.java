package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Scenes;
import org.niftrace.core.scene.Scene;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Makes a scene of millions of triangles, trains its models and renders it.")
final class DemoCommand extends Subcommand {
    /** A short training, so that the first picture comes soon. */
    private static final int STEPS = 600;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The picture. Default: ${DEFAULT-VALUE}.")
    private Path output = Path.of("demo.png");

    @Mixin
    private final PictureOptions picture = new PictureOptions();

    @Override
    List<Path> inputs() {
        return List.of();
    }

    @Override
    List<Path> outputs() {
        return picture.outputs(output);
    }

    @Override
    int run(Console console, Map<String, Object> report) {
        TrainingSettings training =
                TrainingSettings.builder(Preset.DEFAULT).steps(STEPS).build();
        Supplier<Scene> scene = () -> {
            console.step("Making the scene");
            return Scenes.demo();
        };
        picture.render(scene, RenderSettings.builder().size(960, 540), training, output, console, report);
        return Main.SUCCESS;
    }
}
