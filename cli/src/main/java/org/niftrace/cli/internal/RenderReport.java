package org.niftrace.cli.internal;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.niftrace.api.Renderer;
import org.niftrace.api.Rendering;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;

/** Sums up what a command's frames took. */
final class RenderReport {
    private final Scene scene;
    private final Renderer renderer;
    private final double prepareSeconds;
    private Duration renderTime = Duration.ZERO;
    private Duration rasterTime = Duration.ZERO;
    private long trianglesDrawn;
    private long splatsDrawn;
    private int frames;
    private int samples = Integer.MAX_VALUE;
    private boolean complete = true;

    RenderReport(Scene scene, Renderer renderer, double prepareSeconds) {
        this.scene = scene;
        this.renderer = renderer;
        this.prepareSeconds = prepareSeconds;
    }

    void add(Rendering frame) {
        renderTime = renderTime.plus(frame.renderTime());
        rasterTime = rasterTime.plus(frame.rasterTime());
        trianglesDrawn += frame.trianglesDrawn();
        splatsDrawn += frame.splatsDrawn();
        samples = Math.min(samples, frame.samples());
        complete &= frame.isComplete();
        frames++;
    }

    void show(int plannedFrames, Console console, Map<String, Object> report) {
        report.put("prepareSeconds", prepareSeconds);
        report.put("renderSeconds", renderTime.toNanos() / 1e9);
        report.put("rasterSeconds", rasterTime.toNanos() / 1e9);
        report.put("frames", frames);
        report.put("samples", samples);
        report.put("complete", complete && frames == plannedFrames);
        report.put("backend", renderer.backend().label());
        report.put("primary", renderer.primary().label());
        report.put("neuralObjects", renderer.neuralObjects());
        report.put("accelerationBytes", renderer.accelerationBytes());
        PlanTable.report(renderer.plan(), report);
        report.put("placedTriangles", scene.placedTriangles());
        report.put("trianglesDrawn", trianglesDrawn / frames);
        report.put("placedSplats", scene.placedSplats());
        report.put("splatsDrawn", splatsDrawn / frames);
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
}
