package org.niftrace.wavefront.internal;

import java.time.Duration;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.splats.internal.raster.Veil;
import org.niftrace.wavefront.internal.cpu.TileJob;
import org.niftrace.wavefront.internal.cpu.TileTracer;
import org.niftrace.wavefront.internal.film.Film;
import org.niftrace.wavefront.internal.scene.SceneBvhs;

/** Renders on the CPU: it rasterizes a region of the picture, and then its threads trace that region's tiles. */
public final class CpuRenderer implements FrameRenderer {
    /** A region has about this many tiles for each thread: enough to share out evenly, in 10 MB of G-buffer. */
    private static final int TILES_PER_THREAD = 32;

    private static final int MAX_REGION_SIDE_IN_TILES = 32;

    private final Workers workers;
    private final int regionSideInTiles;
    private Stage stage;
    private SceneBvhs bvhs;
    private List<TileTracer> tracers;

    public CpuRenderer(Stage stage, Workers workers, ProgressListener listener) {
        this.workers = workers;
        this.stage = stage;
        regionSideInTiles = Math.min((int) Math.sqrt(TILES_PER_THREAD * workers.threads()), MAX_REGION_SIDE_IN_TILES);
        bvhs = new SceneBvhs(stage.traced(), workers, listener);
        tracers = tracersOf(stage, bvhs, workers);
    }

    @Override
    public long accelerationBytes() {
        return bvhs.bytes() + stage.traced().modelBytes();
    }

    @Override
    public Exposure begin(Stage next, FrameSpec frame, Film film) {
        if (!next.equals(stage)) {
            bvhs = bvhs.movedTo(next.traced(), workers);
            tracers = tracersOf(next, bvhs, workers);
            stage = next;
        }
        return new CpuExposure(frame, film);
    }

    private static List<TileTracer> tracersOf(Stage stage, SceneBvhs bvhs, Workers workers) {
        return workers.perWorker(() -> new TileTracer(stage.traced(), bvhs, stage.lights()));
    }

    private final class CpuExposure implements Exposure {
        private final FrameSpec frame;
        private final Film film;
        private GBuffer buffer = new GBuffer(0);
        private Veil veil = new Veil(0);
        private long rasterNanos;

        CpuExposure(FrameSpec frame, Film film) {
            this.frame = frame;
            this.film = film;
        }

        @Override
        public List<Region> regions(SamplePass pass) {
            return tiles(frame.view().picture(), pass, regionSideInTiles);
        }

        @Override
        public void expose(Shot shot, Region pixels) {
            Rasterizer.Pass visibility = shot.visibility();
            if (visibility != null) {
                long start = System.nanoTime();
                buffer = buffer.withRoomFor(pixels.samplesOf(shot.pass()));
                shot.aim(buffer, pixels);
                visibility.draw(buffer);
                if (shot.splats() != null) {
                    veil = veil.withRoomFor(buffer.samples());
                    shot.splats().draw(buffer, shot.pass(), veil);
                }
                rasterNanos += System.nanoTime() - start;
            }
            List<Region> tiles = tiles(pixels, shot.pass(), 1);
            workers.forEach(
                    tiles.size(),
                    (tile, worker) -> tracers.get(worker)
                            .trace(new TileJob(
                                    frame, shot, tiles.get(tile), buffer, shot.splats() == null ? null : veil, film)));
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
