package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.Converter;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Scene;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "demo", description = "Makes a scene of millions of triangles, trains its models and renders it.")
final class DemoCommand extends Subcommand {
    /** A short training, so that the first picture comes soon. */
    private static final int STEPS = 600;

    private static final long GIANT_TRIANGLES = 20_000_000;

    private enum Kind {
        CITY,
        FOREST,
        GIANT,
        MATERIALS,
        MUSEUM,
        ROOM,
        TENTACLE
    }

    @Parameters(
            arity = "0..1",
            paramLabel = "SCENE",
            description =
                    "city or forest, which are endless, giant, museum, room, materials, or tentacle, which bends. Default: a still life.")
    private @Nullable Kind kind;

    @Option(names = "--triangles", paramLabel = "N", description = "The size of giant. Default: 20000000.")
    private @Nullable Long triangles;

    @Option(names = "--save", paramLabel = "DIR", description = "Also convert the scene into this folder.")
    private @Nullable Path folder;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The picture. Default: ${DEFAULT-VALUE}.")
    @Output
    private Path output = Path.of("demo.png");

    @Mixin
    private final RenderAction action = new RenderAction();

    @Override
    void run(Console console) {
        TrainingSettings training =
                TrainingSettings.builder(Preset.DEFAULT).steps(STEPS).build();
        if (triangles != null && kind != Kind.GIANT) {
            throw new BadInputException("--triangles is the size of demo giant; the other scenes have their own");
        }
        ifGiven(folder, Converter::requireUsable);
        RenderSettings.Builder defaults = RenderSettings.builder().size(960, 540);
        action.render((options, aspect) -> make(options, console), defaults, training, output, farm(), console);
    }

    private Scene make(RendererOptions options, Console console) {
        console.step("Making the scene");
        Scene scene = kind == null
                ? Scenes.demo()
                : switch (kind) {
                    case CITY -> Scenes.demoCity();
                    case FOREST -> Scenes.demoForest();
                    case GIANT ->
                        checked(() -> Scenes.demoGiant(
                                Objects.requireNonNullElse(triangles, GIANT_TRIANGLES), null, console));
                    case MATERIALS -> Scenes.demoMaterials();
                    case MUSEUM -> Scenes.demoMuseum();
                    case ROOM -> Scenes.demoRoom();
                    case TENTACLE -> Scenes.demoTentacle();
                };
        if (folder != null) {
            ConversionOptions conversion = ConversionOptions.builder(options).build();
            Path saved = Converter.convert(scene, folder, conversion, console).sceneFile();
            console.print("Saved %s.", saved);
        }
        return scene;
    }
}
