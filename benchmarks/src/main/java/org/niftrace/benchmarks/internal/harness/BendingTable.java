package org.niftrace.benchmarks.internal.harness;

import java.util.List;
import org.niftrace.api.Backend;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Renderer;
import org.niftrace.api.RendererOptions;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.ImageComparison;
import org.niftrace.core.scene.Scene;

/** Renders frames of {@code demo tentacle} through its bent models and through refitted BVHs, in turn. */
final class BendingTable {
    private static final int[] FRAMES = {8, 10, 12, 14, 16};

    /** The frame at which it is bent by 40 degrees. */
    private static final int MOST_BENT = 12;

    private BendingTable() {}

    static void print(int width, int samples) {
        Scene scene = Scenes.demoTentacle();
        RendererOptions.Builder options =
                RendererOptions.builder().backend(Backend.CPU).cache(Programs.WORK.resolve("cache"));
        RenderSettings.Builder settings =
                RenderSettings.builder().size(width, width * 9 / 16).samples(samples);
        try (Renderer neural = Renderer.create(scene, options.build());
                Renderer exact =
                        Renderer.create(scene, options.geometry(Geometry.EXACT).build())) {
            List<Renderer> renderers = List.of(neural, exact);
            renderers.forEach(renderer -> renderer.render(settings.frame(1).build()));
            double[][] seconds = new double[2][FRAMES.length];
            for (int index = 0; index < FRAMES.length; index++) {
                for (int kind = 0; kind < 2; kind++) {
                    seconds[kind][index] = renderers
                                    .get(kind)
                                    .render(settings.frame(FRAMES[index]).build())
                                    .renderTime()
                                    .toNanos()
                            / 1e9;
                }
            }
            settings.frame(MOST_BENT);
            double flip = ImageComparison.of(
                            exact.render(settings.build()).image(),
                            neural.render(settings.build()).image())
                    .flip();
            Report.line("%n%dx%d at %d samples; medians of %d frames.", width, width * 9 / 16, samples, FRAMES.length);
            Report.header("Neural triangles | FLIP | Default, MB | Exact, MB | Default | Exact");
            Report.line(
                    "| %.0f %% | %.3f | %.1f | %.1f | %.1f s | %.1f s |",
                    100 * neural.plan().neuralTriangleShare(),
                    flip,
                    neural.accelerationBytes() / 1e6,
                    exact.accelerationBytes() / 1e6,
                    Report.median(seconds[0]),
                    Report.median(seconds[1]));
        }
    }
}
