package org.niftrace.wavefront.internal;

import java.time.Duration;
import java.util.List;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.wavefront.internal.cpu.TileJob;
import org.niftrace.wavefront.internal.cpu.TileTracer;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.TracedScene;

/**
 * Renders on the CPU: pass by pass, it rasterizes a region of the picture and then traces that region's tiles. No
 * sample's value depends on the regions, tiles or threads, and each pixel sums its samples in order.
 */
public final class CpuRenderer implements FrameRenderer {

    /** A region has about this many tiles for each thread: enough to share out evenly, in 10 MB of G-buffer. */
    private static final int TILES_PER_THREAD = 32;

    private static final int MAX_REGION_SIDE_IN_TILES = 32;

    private final Rasterizer rasterizer;
    private final Workers workers;
    private final List<TileTracer> tracers;
    private final int regionSideInTiles;
    private final long accelerationBytes;

    public CpuRenderer(
            TracedScene scene, Lights lights, Rasterizer rasterizer, Workers workers, ProgressListener listener) {
        SceneBvhs bvhs = new SceneBvhs(scene, workers, listener);
        accelerationBytes = bvhs.bytes() + scene.modelBytes();
        this.rasterizer = rasterizer;
        this.workers = workers;
        tracers = workers.perWorker(() -> new TileTracer(scene, bvhs, lights));
        regionSideInTiles = Math.min((int) Math.sqrt(TILES_PER_THREAD * workers.threads()), MAX_REGION_SIDE_IN_TILES);
    }

    @Override
    public long accelerationBytes() {
        return accelerationBytes;
    }

    @Override
    public Frame render(FrameSpec frame, ProgressListener listener) {
        Region picture = new Region(0, 0, frame.view().width(), frame.view().height());
        Progress progress = new Progress(listener, "Rendering", (long) picture.area() * frame.samples());
        Film film = new Film(frame);
        List<SamplePass> passes = SamplePass.covering(frame.samples());
        int regionSide = regionSideInTiles * TileTracer.TILE_SIDE;
        GBuffer buffer = new GBuffer((int) Math.min(
                (long) regionSide * regionSide,
                (long) picture.area() * passes.get(0).samples()));
        long rasterNanos = 0;
        long trianglesDrawn = 0;
        for (SamplePass pass : passes) {
            int tileWidth = TileTracer.TILE_SIDE / pass.columns();
            int tileHeight = TileTracer.TILE_SIDE / pass.rows();
            Rasterizer.Pass visibility = rasterizer.begin(frame.view(), pass, frame.seedKey());
            for (Region region : picture.tiles(regionSideInTiles * tileWidth, regionSideInTiles * tileHeight)) {
                long start = System.nanoTime();
                buffer.moveTo(region.samplesOf(pass));
                visibility.draw(buffer);
                rasterNanos += System.nanoTime() - start;

                List<Region> tiles = region.tiles(tileWidth, tileHeight);
                workers.forEach(tiles.size(), (tile, worker) -> {
                    TileJob job = new TileJob(frame, pass, tiles.get(tile), buffer);
                    film.add(job.pixels(), pass.samples(), tracers.get(worker).trace(job));
                });
                progress.advance((long) region.area() * pass.samples());
            }
            trianglesDrawn += visibility.trianglesDrawn();
        }
        return new Frame(film.develop(), Duration.ofNanos(rasterNanos), trianglesDrawn / passes.size());
    }
}
