package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.FrameFiles;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderFarm;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Scene;
import org.niftrace.lsnif.TrainingSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code render} and {@code demo} share, and the render that they describe. */
final class RenderAction {
    /** Where a command's scene comes from. */
    interface Source {
        /** The aspect ratio is the picture's width over its height. */
        Scene make(RendererOptions options, double aspect);

        /** The saver writes the scene as it is about to be rendered. */
        default void saveIfAsked(Consumer<Path> saver) {}

        /** Whether options have changed the camera, which is then printed as an automatic one is. */
        default boolean choosesCamera() {
            return false;
        }
    }

    @Mixin
    private final RenderFlags flags = new RenderFlags();

    @Option(
            names = "--geometry",
            paramLabel = "KIND",
            description = "neural (the default), or exact, which puts BVHs in place of the models.")
    private Geometry geometry = Geometry.NEURAL;

    @Mixin
    private final ToneOptions tone = new ToneOptions();

    @Mixin
    private final FilmOptions film = new FilmOptions();

    @Mixin
    private final AnimationOptions animation = new AnimationOptions();

    boolean isTurntable() {
        return animation.isTurntable();
    }

    boolean isSequence(Path output) {
        return animation.isSequence(output);
    }

    /** Checks the options and the output, then makes the scene, and renders and saves each frame. */
    void render(
            Source source,
            RenderSettings.Builder defaults,
            TrainingSettings training,
            Path output,
            @Nullable RenderFarm farm,
            Console console) {
        Image.requireSavable(output);
        RenderSettings settings = film.addTo(flags.settings(defaults), output);
        RendererOptions options = flags.options(geometry, training);
        ToneMapping toneMapping = tone.toneMapping(output, console);
        animation.check(output);
        console.willNeed(settings.heapBytes());
        long start = System.nanoTime();
        Scene scene = animation.animate(
                source.make(options, (double) settings.width() / settings.height()), settings, console);
        Map<Path, RenderSettings> frames = animation
                .frames(scene, output)
                .map(range -> FrameFiles.of(scene, settings, output, range.first(), range.last()))
                .orElse(Map.of(output, settings));
        frames.forEach((file, own) -> {
            console.willWrite(file);
            own.checkpoint().ifPresent(console::willWrite);
        });
        ToneOptions.warnIfAlphaIsLost(scene.background().equals(Background.TRANSPARENT), output, console);
        if (farm != null) {
            source.saveIfAsked(file -> Scenes.save(scene, file, console));
            int written =
                    farm.render(scene, options, frames, toneMapping, console).size();
            console.report("renderSeconds", Subcommand.secondsSince(start));
            console.report("frames", written);
            console.report("framesSkipped", frames.size() - written);
            console.print(
                    "Saved %d %s in %.1f s, and skipped %d that exist.",
                    written,
                    written == 1 ? "frame" : "frames",
                    Subcommand.secondsSince(start),
                    frames.size() - written);
            return;
        }
        console.willNeed(settings.heapBytes(scene));
        settings.requireHeap(scene);
        try (Renderer renderer = Renderer.create(scene, options, console)) {
            RenderReport figures = new RenderReport(scene, renderer, frames, start, console);
            source.saveIfAsked(file -> renderer.saveScene(file, console));
            console.deferInterruption();
            Path first = frames.keySet().iterator().next();
            renderer.renderAll(
                    frames,
                    toneMapping,
                    (file, picture) -> {
                        if (file.equals(first)) {
                            ToneOptions.noteIfBackgroundDarkens(scene, picture, file, console);
                            figures.showCamera(file, source.choosesCamera());
                            ToneOptions.report(toneMapping, picture.automaticExposure(), file, console);
                        }
                        figures.add(file, picture);
                    },
                    console);
            figures.show();
        }
    }
}
