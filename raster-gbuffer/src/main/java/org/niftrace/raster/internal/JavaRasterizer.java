package org.niftrace.raster.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.joml.Matrix4d;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;

/** Rasterizes on the CPU, a tile of samples for each task. What a sample sees does not depend on the tiling. */
public final class JavaRasterizer implements Rasterizer {
    /** A tile's five planes take 1.3 MB, of which the depth, the only one that is read, is a fifth. */
    private static final int TILE_SIDE = 256;

    private final List<Instance> instances;
    private final List<Skin> skins;
    private final Map<Mesh, ClusteredMesh> clusters = new ConcurrentHashMap<>();
    private final Workers workers;
    private final List<TileRasterizer> tileRasterizers;

    public JavaRasterizer(List<Instance> instances, Workers workers) {
        this.instances = instances;
        skins = Skin.ofAll(instances);
        this.workers = workers;
        tileRasterizers = workers.perWorker(TileRasterizer::new);
        List<Mesh> meshes = instances.stream()
                .map(instance -> instance.object().mesh())
                .distinct()
                .toList();
        workers.forEach(
                meshes.size(), (mesh, worker) -> clusters.put(meshes.get(mesh), ClusteredMesh.of(meshes.get(mesh))));
    }

    @Override
    public Pass begin(View view, SamplePass samples, int key) {
        Matrix4d projection = view.projection(samples);
        Region picture = new Region(0, 0, view.width(), view.height()).samplesOf(samples);
        Frustum frustum = new Frustum();
        List<DrawnInstance> inView = new ArrayList<>();
        for (int number = 0; number < instances.size(); number++) {
            Instance instance = instances.get(number);
            ClusteredMesh mesh =
                    Objects.requireNonNull(clusters.get(instance.object().mesh()));
            Matrix4d fromObject = projection.mul(instance.transform(), new Matrix4d());
            if (frustum.set(fromObject, picture).maySee(mesh, 0)) {
                inView.add(new DrawnInstance(
                        number,
                        mesh,
                        skins.get(number),
                        Hashes.combine(key, number),
                        samples,
                        fromObject,
                        new boolean[mesh.clusters.count()]));
            }
        }
        return new Pass() {
            @Override
            public void draw(GBuffer buffer) {
                List<DrawnInstance> inRegion = inView.stream()
                        .filter(instance -> frustum.set(instance.projection(), buffer.samples())
                                .maySee(instance.mesh(), 0))
                        .toList();
                List<Region> tiles = buffer.samples().tiles(TILE_SIDE, TILE_SIDE);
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
