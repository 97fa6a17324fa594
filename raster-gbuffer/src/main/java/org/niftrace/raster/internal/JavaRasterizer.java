package org.niftrace.raster.internal;

import java.util.List;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Instance;

/** Rasterizes on the CPU, a tile of samples for each task. What a sample sees does not depend on the tiling. */
public final class JavaRasterizer implements Rasterizer {

    private final RasterScene scene;
    private final Workers workers;
    private final List<TileRasterizer> tileRasterizers;

    public JavaRasterizer(RasterScene scene, Workers workers) {
        this.scene = scene;
        this.workers = workers;
        tileRasterizers = workers.perWorker(TileRasterizer::new);
    }

    @Override
    public Pass begin(List<Instance> instances, View view, SamplePass samples, int key) {
        List<DrawnInstance> inView = scene.inView(instances, view, samples, key);
        Frustum frustum = new Frustum();
        return new Pass() {
            @Override
            public void draw(GBuffer buffer) {
                List<DrawnInstance> inRegion = inView.stream()
                        .filter(instance -> frustum.set(instance.projection(), buffer.samples())
                                .maySee(instance.mesh(), 0))
                        .toList();
                List<Region> tiles = buffer.samples().tiles(TileRasterizer.MAX_SIDE, TileRasterizer.MAX_SIDE);
                workers.forEach(
                        tiles.size(),
                        (tile, worker) -> tileRasterizers.get(worker).draw(inRegion, tiles.get(tile), buffer));
            }

            @Override
            public long trianglesDrawn() {
                return inView.stream().mapToLong(DrawnInstance::trianglesDrawn).sum();
            }
        };
    }
}
