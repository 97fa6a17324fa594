package org.niftrace.cli.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.joml.Vector3dc;
import org.niftrace.api.Denoiser;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.Rendering;
import org.niftrace.api.Staging;
import org.niftrace.cli.internal.text.CameraFlags;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** Prints a line for each saved frame, and sums the statistics of all frames. */
final class RenderReport {
    private final Scene scene;
    private final Renderer renderer;
    private final Map<Path, RenderSettings> planned;
    private final Console console;
    private final double prepareSeconds;
    private final ProgressLog progress = new ProgressLog("All frames", System.nanoTime() / 1e9);
    private long frameStart;
    private Duration renderTime = Duration.ZERO;
    private Duration rasterTime = Duration.ZERO;
    private long trianglesDrawn;
    private long splatsDrawn;
    private int frames;
    private int samples = Integer.MAX_VALUE;
    private double meanSamples;
    private String denoiser = "none";
    private boolean complete = true;

    /** The start is the {@link System#nanoTime} before the scene was loaded. */
    RenderReport(Scene scene, Renderer renderer, Map<Path, RenderSettings> planned, long start, Console console) {
        this.scene = scene;
        this.renderer = renderer;
        this.planned = planned;
        this.console = console;
        prepareSeconds = Subcommand.secondsSince(start);
        frameStart = start;
    }

    void add(Path file, Rendering frame) {
        renderTime = renderTime.plus(frame.renderTime());
        rasterTime = rasterTime.plus(frame.rasterTime());
        trianglesDrawn += frame.trianglesDrawn();
        splatsDrawn += frame.splatsDrawn();
        samples = Math.min(samples, frame.samples());
        meanSamples += frame.meanSamples();
        denoiser = frame.denoiser().map(Denoiser::label).orElse(denoiser);
        complete &= frame.isComplete();
        frames++;
        RenderSettings settings = Objects.requireNonNull(planned.get(file));
        console.print(
                "Saved %s: %dx%d, %s, in %.1f s.",
                file,
                settings.width(),
                settings.height(),
                samplesOf(frame, settings),
                Subcommand.secondsSince(frameStart));
        frameStart = System.nanoTime();
        progress.lineAt(frameStart / 1e9, frames, planned.size()).ifPresent(console::step);
    }

    /** Reports the camera of one of the frames, and prints it as options unless it is simply the scene's. */
    void showCamera(Path file, boolean chosen) {
        Camera camera = renderer.camera(Objects.requireNonNull(planned.get(file)));
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("position", coordinates(camera.position()));
        figures.put("target", coordinates(camera.target()));
        figures.put("up", coordinates(camera.up()));
        figures.put("fov", camera.fov());
        console.report("camera", figures);
        if (chosen || scene.camera().isEmpty()) {
            // Options that place the camera would have the splats turned upright.
            Camera typed = camera.transformed(Staging.guessUp(scene).toY());
            console.print("Camera: %s", String.join(" ", CameraFlags.of(typed)));
        }
    }

    private static List<Double> coordinates(Vector3dc point) {
        return List.of(point.x(), point.y(), point.z());
    }

    void show() {
        console.report("prepareSeconds", prepareSeconds);
        console.report("renderSeconds", renderTime.toNanos() / 1e9);
        console.report("rasterSeconds", rasterTime.toNanos() / 1e9);
        console.report("frames", frames);
        console.report("samples", samples);
        console.report("meanSamples", meanSamples / frames);
        console.report("denoiser", denoiser);
        console.report("complete", complete && frames == planned.size());
        console.report("backend", renderer.backend().label());
        console.report("primary", renderer.primary().label());
        console.report("neuralObjects", renderer.neuralObjects());
        console.report("accelerationBytes", renderer.accelerationBytes());
        PlanTable.report(renderer.plan(), console);
        console.report("placedTriangles", scene.placedTriangles());
        console.report("trianglesDrawn", trianglesDrawn / frames);
        console.report("placedSplats", scene.placedSplats());
        console.report("splatsDrawn", splatsDrawn / frames);
        if (splatsDrawn > 0) {
            console.print("Drew %,d of %,d splats.", splatsDrawn / frames, scene.placedSplats());
        }
        if (splatsDrawn > 0 && renderer.neuralObjects() == 0 && scene.placedTriangles() == 0) {
            return;
        }
        boolean countsAll = scene.objects().stream().allMatch(SceneObject::hasTriangles);
        console.print(
                "Rays met %s%.1f MB of BVHs and models (neural objects: %d). %s",
                countsAll ? String.format(Locale.ROOT, "%,d triangles through ", scene.placedTriangles()) : "",
                renderer.accelerationBytes() / 1e6,
                renderer.neuralObjects(),
                PlanTable.summary(renderer.plan()));
    }

    private static String samplesOf(Rendering frame, RenderSettings settings) {
        if (settings.noiseThreshold() > 0) {
            return String.format(
                    Locale.ROOT,
                    "%.1f samples per pixel on average%s",
                    frame.meanSamples(),
                    frame.isComplete() ? "" : ", stopped early");
        }
        return frame.samples() + " samples per pixel" + (frame.isComplete() ? "" : " or more, stopped early");
    }
}
