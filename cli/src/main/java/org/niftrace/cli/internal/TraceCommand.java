package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Backend;
import org.niftrace.api.FileKind;
import org.niftrace.api.Geometry;
import org.niftrace.api.Hits;
import org.niftrace.api.Intersector;
import org.niftrace.api.Model;
import org.niftrace.api.Primary;
import org.niftrace.api.Rays;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "trace", description = "Answers ray queries against a scene, a mesh or a model.")
final class TraceCommand extends Subcommand {
    @Parameters(paramLabel = "SCENE|MESH|M.nif", description = "What the rays meet, in world space.")
    @Input
    private Path input;

    @Option(
            names = "--rays",
            required = true,
            paramLabel = "R.npy",
            description = "An (N, 6) array of origin and direction, or (N, 7) with the greatest distance.")
    @Input
    private Path raysFile;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "H.npy",
            description = "An (N, 4) array: the distance, inf for a miss, and the normal towards the origin.")
    @Output
    private Path output;

    @Option(
            names = "--ids",
            paramLabel = "I.npy",
            description = "Also write an (N, 2) array of int32: the instance and the triangle, or -1.")
    @Output
    private @Nullable Path idsFile;

    @Option(
            names = "--any-hit",
            description =
                    "Only tell whether something is in the way: the distance is that of any hit, and the normal is 0.")
    private boolean anyHit;

    @Option(
            names = "--geometry",
            paramLabel = "KIND",
            description = "exact (the default), or neural, which traces a scene's models.")
    private @Nullable Geometry geometry;

    @Option(names = "--frame", paramLabel = "N", description = "The frame of an animated scene. Default: 0.")
    private @Nullable Integer frame;

    @Option(names = "--repeat", paramLabel = "N", description = "Trace N times, and report the fastest pass.")
    private int passes = 1;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final InputLoader loader = new InputLoader();

    private double fastest = Double.POSITIVE_INFINITY;

    @Override
    void run(Console console) {
        int threads = processor.threads();
        if (passes < 1) {
            throw new BadInputException("--repeat must be 1 or more, not " + passes);
        }
        checked(() -> RenderSettings.builder().frame(frame == null ? 0 : frame));
        Rays rays = Rays.load(raysFile);
        boolean needsScene = FileKind.of(input) == FileKind.SCENE
                || rays.isLimited()
                || anyHit
                || Stream.of(idsFile, geometry, frame).anyMatch(Objects::nonNull);
        if (needsScene) {
            traceScene(rays, threads, console);
        } else {
            traceObject(threads, console);
        }
        console.report("rays", rays.count());
        console.report("raysPerSecond", rays.count() / fastest);
        console.print(
                "Saved %s: %,d rays, at %.2f million a second.", output, rays.count(), rays.count() / fastest / 1e6);
    }

    private void traceScene(Rays rays, int threads, Console console) {
        if (processor.backend() == Backend.CUDA) {
            throw new BadInputException(
                    "only the CPU traces a scene, or takes --ids, --any-hit or a greatest distance");
        }
        // No light is needed, so none is missed.
        Scene scene = loader.load(input, frame != null, Environment.BLACK, console);
        boolean hasAllTriangles =
                scene.trimmedTo().isEmpty() && scene.objects().stream().noneMatch(SceneObject::isOnlyModel);
        RendererOptions options = RendererOptions.builder()
                .geometry(geometry != null ? geometry : hasAllTriangles ? Geometry.EXACT : Geometry.NEURAL)
                .primary(Primary.TRACED)
                .backend(Backend.CPU)
                .threads(threads)
                .build();
        try (Renderer renderer = Renderer.create(scene, options, console)) {
            int number = frame == null ? 0 : frame;
            Hits hits = timed(() ->
                    anyHit ? renderer.anyHits(rays, number, console) : renderer.closestHits(rays, number, console));
            hits.save(output);
            ifGiven(idsFile, hits::saveIds);
            console.report("backend", renderer.backend().label());
        }
    }

    private void traceObject(int threads, Console console) {
        float[] rays = Intersector.loadRays(raysFile);
        try (Intersector intersector = FileKind.of(input) == FileKind.MODEL
                ? Intersector.of(loader.loadOther(input, Model::load), processor.backend(), threads, console)
                : Intersector.of(meshOf(loader.loadObject(input, console)), processor.backend(), threads, console)) {
            console.report("backend", intersector.backend().label());
            Intersector.saveHits(timed(() -> trace(intersector, rays)), output);
        }
    }

    private <T> T timed(Supplier<T> pass) {
        for (int done = 1; ; done++) {
            long start = System.nanoTime();
            T hits = pass.get();
            fastest = Math.min(fastest, secondsSince(start));
            if (done == passes) {
                return hits;
            }
        }
    }

    private float[] trace(Intersector intersector, float[] rays) {
        try {
            return intersector.trace(rays);
        } catch (BadInputException badRay) {
            throw new BadInputException(raysFile, String.valueOf(badRay.getMessage()));
        }
    }

    private Mesh meshOf(SceneObject object) {
        if (object.hasSplats()) {
            throw new BadInputException(
                    input, "splats have no surface to trace; train a model of them, and trace that");
        }
        return object.mesh();
    }
}
