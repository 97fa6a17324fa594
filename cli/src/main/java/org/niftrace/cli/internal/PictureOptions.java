package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Scene;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code render} and {@code demo} share, and the render that they describe. */
final class PictureOptions {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9})[xX](\\d{1,9})");

    @Option(
            names = "--size",
            paramLabel = "WxH",
            description = "In pixels. Default: 1280x720, and 960x540 for the demo.")
    private @Nullable String size;

    @Option(names = "--spp", paramLabel = "N", description = "Samples per pixel. Default: 64.")
    private @Nullable Integer samples;

    @Option(
            names = "--bounces",
            paramLabel = "N",
            description = "Scattering events on a path; 1 is direct light only. Default: 8.")
    private @Nullable Integer bounces;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the noise. Default: 0.")
    private @Nullable Long seed;

    @Option(
            names = "--geometry",
            paramLabel = "KIND",
            description = "neural (the default), or exact, which puts BVHs in place of the models.")
    private Geometry geometry = Geometry.NEURAL;

    @Option(
            names = "--neural-threshold",
            paramLabel = "N",
            description = "Untagged objects of N triangles or more are neural. Default: ${DEFAULT-VALUE}.")
    private int neuralThreshold = RendererOptions.DEFAULT_NEURAL_THRESHOLD;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    /** Checks the options and the output, then makes the scene, renders it and saves the picture. */
    void render(
            Supplier<Scene> source,
            RenderSettings.Builder defaults,
            TrainingSettings training,
            Path output,
            Console console,
            Map<String, Object> report) {
        RenderSettings settings = Subcommand.checked(() -> settings(defaults));
        RendererOptions options = Subcommand.checked(() -> RendererOptions.builder()
                .geometry(geometry)
                .neuralThreshold(neuralThreshold)
                .training(training)
                .threads(processor.threads())
                .build());
        Image.requireSavable(output);
        long start = System.nanoTime();
        Scene scene = source.get();
        try (Renderer renderer = Renderer.create(scene, options, console)) {
            report.put("prepareSeconds", Subcommand.secondsSince(start));
            Rendering rendering = renderer.render(settings, console);
            rendering.save(output);
            report.put("renderSeconds", rendering.renderTime().toNanos() / 1e9);
            report.put("rasterSeconds", rendering.rasterTime().toNanos() / 1e9);
            report.put("backend", renderer.backend());
            report.put("neuralObjects", renderer.neuralObjects());
            report.put("accelerationBytes", renderer.accelerationBytes());
            report.put("placedTriangles", scene.placedTriangles());
            report.put("trianglesDrawn", rendering.trianglesDrawn());
            report.put("splatsDrawn", 0);
            console.print(
                    "Saved %s: %dx%d, %d samples per pixel, in %.1f s.",
                    output, settings.width(), settings.height(), settings.samples(), Subcommand.secondsSince(start));
            console.print(
                    "Rays met %,d triangles through %.1f MB of BVHs and models (neural objects: %d).",
                    scene.placedTriangles(), renderer.accelerationBytes() / 1e6, renderer.neuralObjects());
        }
    }

    private RenderSettings settings(RenderSettings.Builder builder) {
        if (size != null) {
            Matcher sides = SIZE.matcher(size);
            if (!sides.matches()) {
                throw new BadInputException("--size must look like 1280x720, not '" + size + "'");
            }
            builder.size(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)));
        }
        Subcommand.ifGiven(samples, builder::samples);
        Subcommand.ifGiven(bounces, builder::bounces);
        Subcommand.ifGiven(seed, builder::seed);
        return builder.build();
    }
}
