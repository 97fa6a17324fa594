package org.niftrace.wavefront.internal.cpu;

import org.niftrace.wavefront.internal.light.Lights;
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
    private static final int PAIRS = 2 * PATHS;

    private final TileSamples samples = new TileSamples();
    private final RayQueue shadows = new RayQueue(PATHS, true);
    private final PairList pairs = new PairList(PAIRS);
    private final PairList sortedPairs = new PairList(PAIRS);
    private RayQueue paths = new RayQueue(PATHS, false);
    private RayQueue shaded = new RayQueue(PATHS, false);

    private final CameraStage camera = new CameraStage(samples);
    private final ShadeStage shade;
    private final ExactStage exact;
    private final BroadPhaseStage broadPhase;
    private final SortStage sort;
    private final NarrowPhaseStage narrowPhase;
    private final GuideStage guides;
    private final FilmStage film;

    public TileTracer(TracedScene scene, SceneBvhs bvhs, Lights lights) {
        shade = new ShadeStage(scene, bvhs.small, lights, samples, PATHS);
        exact = new ExactStage(scene, bvhs, samples, PATHS);
        broadPhase = new BroadPhaseStage(scene, bvhs, PATHS);
        sort = new SortStage(scene);
        narrowPhase = new NarrowPhaseStage(scene, bvhs.splats, samples, PAIRS);
        guides = new GuideStage(scene, samples);
        film = new FilmStage(scene, samples, guides);
    }

    /** Adds the tile's samples to its film. */
    public void trace(TileJob job) {
        int nextPixel = 0;
        while (nextPixel < job.pixels().area() || paths.size() > 0) {
            int firstFromCamera = paths.size();
            if (job.isTraced()) {
                nextPixel = camera.run(job, nextPixel, paths);
                intersect(paths);
            } else {
                intersect(paths);
                nextPixel = camera.run(job, nextPixel, paths);
            }
            if (job.film().hasFeatures()) {
                film.addFeatures(job, paths, firstFromCamera);
            }
            guides.run(job, paths);
            swapPathQueues();
            shade.run(shaded, job, shadows, paths);
            intersect(shadows);
            shade.addUnblocked(shadows);
        }
        film.addLight(job);
    }

    private void intersect(RayQueue queue) {
        exact.run(queue);
        broadPhase.start(queue);
        while (broadPhase.run(queue, pairs)) {
            sort.run(pairs, sortedPairs);
            narrowPhase.run(sortedPairs, queue);
        }
    }

    private void swapPathQueues() {
        RayQueue emptied = shaded;
        shaded = paths;
        paths = emptied;
    }
}
