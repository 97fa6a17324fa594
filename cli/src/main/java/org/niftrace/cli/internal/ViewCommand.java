package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.api.Staging;
import org.niftrace.cli.internal.view.ViewServer;
import org.niftrace.cli.internal.view.ViewStart;
import org.niftrace.cli.internal.view.Viewer;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.UpAxis;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "view", description = "Serves a live picture to a browser on this machine, until Ctrl-C.")
final class ViewCommand extends Subcommand {
    private static final int SAMPLES = 256;
    private static final int MAX_PORT = 65_535;

    /** The subject is framed before any page has told its size. */
    private static final double ASPECT = 4.0 / 3;

    private static final Set<String> SETTINGS = Set.of("spp", "bounces", "seed", "denoise", "clamp", "sharp-caustics");

    @Parameters(paramLabel = "INPUT", description = "Anything that render takes.")
    @Input
    private Path input;

    @Option(names = "--port", paramLabel = "N", description = "Default: any that is free.")
    private int port;

    @Mixin
    private final StagingOptions staging = new StagingOptions();

    @Option(names = "--geometry", paramLabel = "KIND", description = "What shows first: neural (the default) or exact.")
    private Geometry geometry = Geometry.NEURAL;

    @Mixin
    private final ToneOptions tone = new ToneOptions();

    @Mixin
    private final ThresholdOption threshold = new ThresholdOption();

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final TrainingOptions training = new TrainingOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    private final SettingFlags flags = new SettingFlags();

    @Spec
    void addFlagsTo(CommandSpec command) {
        flags.addTo(command, SETTINGS::contains);
    }

    @Override
    void run(Console console) {
        if (port < 0 || port > MAX_PORT) {
            throw new BadInputException("--port must be from 0 to " + MAX_PORT + ", not " + port);
        }
        RenderSettings settings = checked(
                () -> flags.applyTo(RenderSettings.builder().samples(SAMPLES)).build());
        RendererOptions options = checked(() -> RendererOptions.builder()
                .geometry(geometry)
                .neuralThreshold(threshold.triangles())
                .training(training.builder().build())
                .threads(processor.threads())
                .backend(processor.backend())
                .build());
        ToneMapping toneMapping = tone.toneMapping();
        Viewer viewer = new Viewer(String.valueOf(input.getFileName()), console);
        console.alsoWarn(viewer::addWarning);
        try (ViewServer server = new ViewServer(port, viewer)) {
            console.print("Open %s in a browser. Ctrl-C ends it.", server.address());
            StagingOptions.Staged staged = staging.load(
                    input,
                    light -> loader.load(input, true, light, console),
                    ASPECT,
                    StagingOptions.Use.VIEWER,
                    console);
            staging.saveIfAsked(file -> Scenes.save(staged.scene(), file, console), console);
            List<String> arguments = new ArrayList<>(loader.arguments());
            arguments.addAll(staging.fixedArguments());
            if (staged.up() != UpAxis.Y
                    || Staging.guessUp(staged.scene().toBuilder()
                                    .cameras(List.of())
                                    .build())
                            != UpAxis.Y) {
                arguments.addAll(List.of("--up", staged.up().label()));
            }
            viewer.run(new ViewStart(
                    input,
                    staged.scene(),
                    staged.keepsView(),
                    staging.subject(),
                    staging.environment(),
                    arguments,
                    options,
                    settings,
                    toneMapping));
        }
    }
}
