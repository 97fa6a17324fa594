package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.niftrace.api.FileKind;
import org.niftrace.api.Geometry;
import org.niftrace.api.Intersector;
import org.niftrace.api.Model;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bench", description = "Measures neural against exact: ray queries for a mesh, and frames for a scene.")
final class BenchCommand extends Subcommand {
    private static final int RAYS = 500_000;
    private static final int MIN_PASSES = 2;

    /** The fastest of several passes, and what the last one gave. */
    private record Timed<T>(double seconds, T result) {}

    /** One kind of geometry's speed, in millions of rays or samples a second, and its memory. */
    private record Side(double speed, long bytes) {}

    @Parameters(
            paramLabel = "INPUT",
            description = "A mesh; or a scene file, or an imported file with several instances.")
    @Input
    private Path input;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Repeat each side for this long, and take its fastest pass. Default: ${DEFAULT-VALUE}.")
    private double seconds = 8;

    @Mixin
    private final RenderFlags flags = new RenderFlags();

    @Mixin
    private final TrainingOptions training = new TrainingOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    @Override
    void run(Console console) {
        if (!(seconds >= 0 && Double.isFinite(seconds))) {
            throw new BadInputException("--seconds must be 0 or more, not " + seconds);
        }
        RenderSettings settings = flags.settings(RenderSettings.builder().size(320, 180));
        RendererOptions options =
                flags.options(Geometry.NEURAL, checked(() -> training.builder().build()));
        Scene scene = loader.load(input, console);
        if (scene.instances().size() == 1 && scene.placedTriangles() > 0 && FileKind.of(input) != FileKind.SCENE) {
            compareRays(scene.objects().get(0), options, console);
        } else {
            compareFrames(scene, options, settings, console);
        }
    }

    private void compareRays(SceneObject object, RendererOptions options, Console console) {
        Model model = Model.train(object, options.training(), options.backend(), options.threads(), console);
        try (Intersector neural = Intersector.of(model, options.backend(), options.threads(), console);
                Intersector exact = Intersector.of(object.mesh(), options.backend(), options.threads(), console)) {
            float[] rays = BenchRays.draw(object.mesh(), exact, RAYS);
            console.step("Tracing");
            Function<Intersector, Side> measure =
                    side -> new Side(RAYS / 1e6 / time(() -> side.trace(rays)).seconds(), side.accelerationBytes());
            show("rays", measure.apply(neural), measure.apply(exact), console);
        }
        InfoCommand.describe(model, console);
    }

    private void compareFrames(Scene scene, RendererOptions options, RenderSettings settings, Console console) {
        double millions = 1e-6 * settings.width() * settings.height() * settings.samples();
        List<Side> sides = new ArrayList<>();
        List<Image> images = new ArrayList<>();
        for (Geometry geometry : List.of(Geometry.NEURAL, Geometry.EXACT)) {
            try (Renderer renderer = Renderer.create(scene, flags.options(geometry, options.training()), console)) {
                if (geometry == Geometry.NEURAL && renderer.neuralObjects() == 0) {
                    throw new BadInputException(
                            input, "no object is neural, so there is nothing to compare; lower --neural-threshold");
                }
                console.step(geometry == Geometry.NEURAL ? "Rendering with models" : "Rendering with BVHs");
                Timed<Rendering> timed = time(() -> renderer.render(settings));
                sides.add(new Side(millions / timed.seconds(), renderer.accelerationBytes()));
                images.add(timed.result().image());
            }
        }
        show("samples", sides.get(0), sides.get(1), console);
        double flip = ImageComparison.of(images.get(1), images.get(0)).flip();
        console.report("flip", flip);
        console.print("FLIP between the two pictures: %.4f. It falls with more samples.", flip);
    }

    private <T> Timed<T> time(Supplier<T> work) {
        long start = System.nanoTime();
        double fastest = Double.POSITIVE_INFINITY;
        for (int passes = 1; ; passes++) {
            long passStart = System.nanoTime();
            T result = work.get();
            fastest = Math.min(fastest, secondsSince(passStart));
            if (passes >= MIN_PASSES && secondsSince(start) >= seconds) {
                return new Timed<>(fastest, result);
            }
        }
    }

    private static void show(String unit, Side neural, Side exact, Console console) {
        console.report("neural", figures(unit, neural));
        console.report("exact", figures(unit, exact));
        console.print("%-24s %12s %12s %7s", "", "Neural", "Exact", "Ratio");
        printRow("Million " + unit + " a second", neural.speed(), exact.speed(), console);
        printRow("Megabytes", neural.bytes() / 1e6, exact.bytes() / 1e6, console);
    }

    private static Map<String, Object> figures(String unit, Side side) {
        return new TreeMap<>(Map.of(unit + "PerSecond", 1e6 * side.speed(), "accelerationBytes", side.bytes()));
    }

    private static void printRow(String name, double neural, double exact, Console console) {
        console.print("%-24s %12.2f %12.2f %7.2f", name, neural, exact, neural / exact);
    }
}
