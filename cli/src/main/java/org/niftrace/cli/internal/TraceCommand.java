package org.niftrace.cli.internal;

import java.nio.file.Path;
import org.niftrace.api.FileKind;
import org.niftrace.api.Intersector;
import org.niftrace.api.Model;
import org.niftrace.core.BadInputException;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "trace", description = "Answers ray queries, by BVH for a mesh and by network for a model.")
final class TraceCommand extends Subcommand {
    @Parameters(paramLabel = "MESH|M.nif", description = "What the rays meet, in its own coordinates.")
    @Input
    private Path input;

    @Option(
            names = "--rays",
            required = true,
            paramLabel = "R.npy",
            description = "An (N, 6) array: origin and direction.")
    @Input
    private Path raysFile;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "H.npy",
            description = "An (N, 4) array: the distance, inf for a miss, and the normal towards the origin.")
    @Output
    private Path output;

    @Option(names = "--repeat", paramLabel = "N", description = "Trace N times, and report the fastest pass.")
    private int passes = 1;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final InputOptions inputOptions = new InputOptions();

    @Override
    void run(Console console) {
        int threads = processor.threads();
        if (passes < 1) {
            throw new BadInputException("--repeat must be 1 or more, not " + passes);
        }
        float[] rays = Intersector.loadRays(raysFile);
        float[] hits = {};
        double fastest = Double.POSITIVE_INFINITY;
        try (Intersector intersector = FileKind.of(input) == FileKind.MODEL
                ? Intersector.of(inputOptions.loadOther(input, Model::load), processor.backend(), threads, console)
                : Intersector.of(
                        meshOf(inputOptions.loadObject(input, console)), processor.backend(), threads, console)) {
            console.report("backend", intersector.backend().label());
            for (int pass = 0; pass < passes; pass++) {
                long start = System.nanoTime();
                hits = trace(intersector, rays);
                fastest = Math.min(fastest, secondsSince(start));
            }
        }
        Intersector.saveHits(hits, output);
        int count = rays.length / Intersector.RAY_SIZE;
        console.report("rays", count);
        console.report("raysPerSecond", count / fastest);
        console.print("Saved %s: %,d rays, at %.2f million a second.", output, count, count / fastest / 1e6);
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
