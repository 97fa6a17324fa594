package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.core.image.Image;
import org.niftrace.core.scene.Scene;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code render} and {@code demo} share, and the render that they describe. */
final class PictureOptions {
    @Mixin
    private final FrameOptions frame = new FrameOptions();

    @Option(
            names = "--geometry",
            paramLabel = "KIND",
            description = "neural (the default), or exact, which puts BVHs in place of the models.")
    private Geometry geometry = Geometry.NEURAL;

    /** Checks the options and the output, then makes the scene, renders it and saves the picture. */
    void render(
            Supplier<Scene> source,
            RenderSettings.Builder defaults,
            TrainingSettings training,
            Path output,
            Console console,
            Map<String, Object> report) {
        RenderSettings settings = frame.settings(defaults);
        RendererOptions options = frame.options(geometry, training);
        Image.requireSavable(output);
        long start = System.nanoTime();
        Scene scene = source.get();
        try (Renderer renderer = Renderer.create(scene, options, console)) {
            report.put("prepareSeconds", Subcommand.secondsSince(start));
            Rendering rendering = renderer.render(settings, console);
            rendering.save(output);
            report.put("renderSeconds", rendering.renderTime().toNanos() / 1e9);
            report.put("rasterSeconds", rendering.rasterTime().toNanos() / 1e9);
            report.put("backend", renderer.backend().label());
            report.put("primary", renderer.primary().label());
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
}
