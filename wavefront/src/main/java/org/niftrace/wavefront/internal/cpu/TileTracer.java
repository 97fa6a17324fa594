package org.niftrace.wavefront.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.material.ClearPane;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Takes a tile's paths through the stages of the wavefront (Laine, Karras and Aila 2013). New paths take the place of
 * ended ones, so that the batches stay large. Each thread has its own.
 */
public final class TileTracer {
    /** A tile has at most this many samples along each side. */
    public static final int TILE_SIDE = TileSamples.SIDE;

    private static final int PATHS = 4096;

    private final TileSamples samples = new TileSamples();
    private final RadianceAccumulator accumulator = new RadianceAccumulator(samples);
    private final RayQueue shadows = new RayQueue(PATHS, true);
    private RayQueue paths = new RayQueue(PATHS, false);
    private RayQueue shaded = new RayQueue(PATHS, false);

    private final CameraStage camera = new CameraStage(samples);
    private final ShadeStage shade;
    private final IntersectionStages intersection;
    private final GuideStage guides;
    private final FilmStage film;

    // Null in a scene that does not need them.
    private final @Nullable LampStage lamps;
    private final @Nullable PaneStage panes;
    private final @Nullable BackgroundStage background;

    private long rays;

    public TileTracer(TracedScene scene, SceneBvhs bvhs, Lights lights, LightGuide guide) {
        shade = new ShadeStage(scene, bvhs, lights, guide, samples, accumulator, PATHS);
        intersection = new IntersectionStages(scene, bvhs, samples, PATHS);
        guides = new GuideStage(scene, samples);
        background = scene.isComposited() ? new BackgroundStage(scene, lights, samples, PATHS) : null;
        film = new FilmStage(scene, samples, guides, background);
        lamps = lights.lamps != null && lights.lamps.haveSize()
                ? new LampStage(lights.lamps, accumulator, shade.media)
                : null;
        panes = scene.hasMaterial(ClearPane::mayBe) ? new PaneStage(scene, intersection, lamps, samples, PATHS) : null;
    }

    /** Adds the tile's samples to its film. */
    public void trace(TileJob job) {
        trace(job, null);
    }

    /** The camera, bounce and shadow rays so far. */
    long rays() {
        return rays;
    }

    /** Also shows the rays to the recorder, if there is one. */
    void trace(TileJob job, @Nullable PilotRecorder recorder) {
        accumulator.start(job);
        int nextPixel = 0;
        while (nextPixel < job.pixels().area() || paths.size() > 0) {
            int firstFromCamera = paths.size();
            if (job.isTraced()) {
                nextPixel = camera.run(job, nextPixel, paths);
                intersection.run(paths);
            } else {
                intersection.run(paths);
                nextPixel = camera.run(job, nextPixel, paths);
            }
            if (job.film().hasFeatures()) {
                shade.showFronts(paths, firstFromCamera);
                film.addFeatures(job, paths, firstFromCamera);
            }
            if (lamps != null) {
                lamps.run(paths);
            }
            if (panes != null) {
                panes.run(paths);
            }
            guides.run(job, paths);
            if (background != null) {
                background.beforeShading(paths, firstFromCamera);
            }
            swapPathQueues();
            shade.run(shaded, job, shadows, paths);
            if (background != null) {
                background.afterShading(shadows, paths);
            }
            rays += shaded.size() + shadows.size();
            intersectShadows();
            shade.addUnblocked(shadows);
            if (recorder != null) {
                recorder.record(shaded, shadows);
            }
        }
        film.addLight(job);
    }

    private void intersectShadows() {
        if (panes == null) {
            intersection.run(shadows);
        } else {
            panes.intersectShadows(shadows);
        }
    }

    private void swapPathQueues() {
        RayQueue emptied = shaded;
        shaded = paths;
        paths = emptied;
    }
}
