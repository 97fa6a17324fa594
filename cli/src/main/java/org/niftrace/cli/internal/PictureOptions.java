package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Rendering;
import org.niftrace.api.UnfinishedRenderException;
import org.niftrace.core.image.Image;
import org.niftrace.core.image.ToneMapping;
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

    @Mixin
    private final ToneOptions tone = new ToneOptions();

    @Mixin
    private final FilmOptions film = new FilmOptions();

    @Mixin
    private final AnimationOptions animation = new AnimationOptions();

    /** One frame's settings and file. */
    private record Job(RenderSettings settings, Path output) {}

    List<Path> inputs() {
        return frame.inputs();
    }

    List<Path> outputs(Path picture) {
        return Stream.concat(Stream.of(picture), film.checkpoint().stream()).toList();
    }

    /** Checks the options and the output, then makes the scene, and renders and saves each frame. */
    void render(
            Supplier<Scene> source,
            RenderSettings.Builder defaults,
            TrainingSettings training,
            Path output,
            @Nullable Farm farm,
            Console console,
            Map<String, Object> report) {
        Image.requireSavable(output);
        RenderSettings settings = film.addTo(frame.settings(defaults), output);
        RendererOptions options = frame.options(geometry, training);
        ToneMapping toneMapping = tone.toneMapping(output, console);
        animation.check(output);
        console.willNeed(settings.heapBytes());
        long start = System.nanoTime();
        Scene scene = animation.animate(source.get(), settings);
        List<Job> jobs = jobs(scene, settings, output);
        jobs.forEach(job -> console.willWrite(job.output));
        jobs.forEach(job -> job.settings.checkpoint().ifPresent(console::willWrite));
        if (farm != null) {
            Map<Path, RenderSettings> frames = new LinkedHashMap<>();
            jobs.forEach(job -> frames.put(job.output, job.settings));
            int written =
                    farm.render(scene, options, frames, toneMapping, console).size();
            report.put("renderSeconds", Subcommand.secondsSince(start));
            report.put("frames", written);
            report.put("framesSkipped", jobs.size() - written);
            console.print(
                    "Saved %d frames in %.1f s, and skipped %d that exist.",
                    written, Subcommand.secondsSince(start), jobs.size() - written);
            return;
        }
        settings.requireHeap();
        try (Renderer renderer = Renderer.create(scene, options, console)) {
            RenderReport figures = new RenderReport(scene, renderer, Subcommand.secondsSince(start));
            console.deferInterruption();
            ProgressLog frames = new ProgressLog("All frames", System.nanoTime() / 1e9);
            for (int job = 0; job < jobs.size() && (job == 0 || !console.wantsPictureNow()); job++) {
                Rendering rendering = renderAndSave(renderer, jobs.get(job), toneMapping, console);
                figures.add(rendering);
                console.print(
                        "Saved %s: %dx%d, %d samples per pixel%s, in %.1f s.",
                        jobs.get(job).output,
                        settings.width(),
                        settings.height(),
                        rendering.samples(),
                        rendering.isComplete() ? "" : " or more, stopped early",
                        Subcommand.secondsSince(start));
                start = System.nanoTime();
                frames.lineAt(start / 1e9, job + 1, jobs.size()).ifPresent(console::step);
            }
            figures.show(jobs.size(), console, report);
        }
    }

    /** Whatever fails after the sampling, the samples are written somewhere. */
    private static Rendering renderAndSave(Renderer renderer, Job job, ToneMapping toneMapping, Console console) {
        try {
            return save(renderer.render(job.settings, console), job.output, toneMapping, console);
        } catch (UnfinishedRenderException failure) {
            save(failure.rendering(), job.output, toneMapping, console);
            console.warning(job.output + " is saved with its noise, because the denoiser failed");
            throw failure;
        }
    }

    private static Rendering save(Rendering rendering, Path output, ToneMapping toneMapping, Console console) {
        try {
            rendering.save(output, toneMapping);
            return rendering;
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            rendering
                    .rescue(output)
                    .ifPresent(file -> console.warning(output + " could not be saved, so its samples are in " + file));
            throw failure;
        }
    }

    private List<Job> jobs(Scene scene, RenderSettings settings, Path output) {
        Optional<Range> frames = animation.frames(scene, output);
        Range range = frames.orElse(new Range(0, 0));
        List<Job> jobs = new ArrayList<>();
        for (int number : IntStream.rangeClosed(range.first(), range.last()).toArray()) {
            // A frame that cannot be staged should not show only after the ones before it.
            scene.at(number);
            Path picture = frames.isPresent() ? AnimationOptions.numbered(output, number) : output;
            UnaryOperator<Path> perFrame = file -> picture.equals(output)
                    ? file
                    : AnimationOptions.numbered(AnimationOptions.withHashes(file), number);
            RenderSettings.Builder builder = settings.toBuilder().frame(number);
            film.checkpoint().map(perFrame).ifPresent(builder::checkpoint);
            Image.requireSavable(picture);
            jobs.add(new Job(builder.build(), picture));
        }
        return jobs;
    }
}
