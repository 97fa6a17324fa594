package org.niftrace.wavefront.internal.cpu;

import java.time.Duration;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.wavefront.internal.FrameRenderer;
import org.niftrace.wavefront.internal.FrameSpec;
import org.niftrace.wavefront.internal.SampleBatch;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.MovingBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Renders on the CPU: it rasterizes a region of the picture, and then its threads trace that region's tiles. */
public final class CpuRenderer implements FrameRenderer {
    /** A region has about this many tiles for each thread: enough to share out evenly, in 10 MB of G-buffer. */
    private static final int TILES_PER_THREAD = 32;

    private static final int MAX_REGION_SIDE_IN_TILES = 32;

    private final Workers workers;
    private final int regionSideInTiles;
    private TracedScene scene;
    private Lights lights;
    private final MovingBvhs bvhs;
    private final FrameGuide guide = new FrameGuide();

    public CpuRenderer(TracedScene scene, Workers workers, ProgressListener listener) {
        this.workers = workers;
        this.scene = scene;
        regionSideInTiles = Math.min((int) Math.sqrt(TILES_PER_THREAD * workers.threads()), MAX_REGION_SIDE_IN_TILES);
        bvhs = new MovingBvhs(workers, listener);
        bvhs.of(scene);
        lights = new Lights(scene);
    }

    @Override
    public MovingBvhs cpuBvhs() {
        return bvhs;
    }

    @Override
    public void prepare(TracedScene next) {
        moveTo(next);
        bvhs.of(scene);
    }

    @Override
    public long accelerationBytes() {
        return bvhs.of(scene).bytes() + scene.modelBytes();
    }

    @Override
    public ActiveFrame begin(TracedScene next, FrameSpec frame, Film film) {
        moveTo(next);
        guide.learn(scene, bvhs, lights, frame, workers);
        return resume(next, frame, film);
    }

    @Override
    public ActiveFrame resume(TracedScene next, FrameSpec frame, Film film) {
        moveTo(next);
        return new CpuFrame(
                frame, film, workers.perWorker(() -> new TileTracer(scene, bvhs.of(scene), lights, guide.of(lights))));
    }

    private void moveTo(TracedScene next) {
        if (!next.equals(scene)) {
            lights = lights.movedTo(next);
            scene = next;
        }
    }

    private final class CpuFrame implements ActiveFrame {
        private final FrameSpec frame;
        private final Film film;
        private final List<TileTracer> tracers;
        private GBuffer buffer = new GBuffer(0);
        private SplatLayer splatLayer = new SplatLayer(0);
        private long rasterNanos;

        CpuFrame(FrameSpec frame, Film film, List<TileTracer> tracers) {
            this.tracers = tracers;
            this.frame = frame;
            this.film = film;
        }

        @Override
        public List<Region> regions(SamplePass pass) {
            return tiles(frame.view().picture(), pass, regionSideInTiles);
        }

        @Override
        public void render(SampleBatch batch, Region pixels) {
            Rasterizer.Pass visibility = batch.visibility();
            if (visibility != null) {
                long start = System.nanoTime();
                buffer = buffer.withRoomFor(pixels.samplesOf(batch.pass()));
                batch.aim(buffer, pixels);
                visibility.draw(buffer);
                if (batch.splats() != null) {
                    splatLayer = splatLayer.withRoomFor(buffer.samples());
                    batch.splats().draw(buffer, batch.pass(), splatLayer);
                }
                rasterNanos += System.nanoTime() - start;
            }
            List<Region> tiles = tiles(pixels, batch.pass(), 1);
            workers.forEach(
                    tiles.size(),
                    (tile, worker) -> tracers.get(worker)
                            .trace(new TileJob(
                                    frame,
                                    batch,
                                    tiles.get(tile),
                                    buffer,
                                    batch.splats() == null ? null : splatLayer,
                                    film)));
        }

        @Override
        public long rays() {
            return tracers.stream().mapToLong(TileTracer::rays).sum();
        }

        @Override
        public Duration rasterTime() {
            return Duration.ofNanos(rasterNanos);
        }

        private List<Region> tiles(Region pixels, SamplePass pass, int sideInTiles) {
            return pixels.tiles(
                    sideInTiles * (TileTracer.TILE_SIDE / pass.columns()),
                    sideInTiles * (TileTracer.TILE_SIDE / pass.rows()));
        }
    }
}
