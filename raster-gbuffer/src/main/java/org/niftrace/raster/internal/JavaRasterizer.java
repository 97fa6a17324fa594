package org.niftrace.raster.internal;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;

/** Rasterizes on the CPU, a tile of samples for each task. What a sample sees does not depend on the tiling. */
public final class JavaRasterizer implements Rasterizer {

    private final Culler culler;
    private final Workers workers;
    private final List<JavaCanvas> canvases;
    private RasterScene scene;
    private @Nullable World lastWorld;

    public JavaRasterizer(RasterScene scene, Culler culler, Workers workers) {
        this.scene = scene;
        this.culler = culler;
        this.workers = workers;
        canvases = workers.perWorker(JavaCanvas::new);
    }

    @Override
    public Pass begin(World world, View view, SamplePass samples, int key) {
        if (!world.equals(lastWorld)) {
            scene = scene.following(world.instances, workers);
            lastWorld = world;
        }
        DrawnScene drawn = new DrawnScene(scene, world, view, samples, key);
        Consumer<Canvas> painter = culler.begin(drawn);
        return new Pass() {
            @Override
            public void draw(GBuffer buffer) {
                List<Region> tiles = buffer.samples().tiles(TileRasterizer.MAX_SIDE, TileRasterizer.MAX_SIDE);
                workers.forEach(
                        tiles.size(),
                        (tile, worker) ->
                                painter.accept(canvases.get(worker).start(buffer, tiles.get(tile), view.depthLimit())));
            }

            @Override
            public List<DrawnScene> views() {
                return List.of(drawn);
            }
        };
    }
}
