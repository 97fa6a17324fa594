package org.niftrace.raster.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;

/** The instances that a rasterizer draws, with their meshes cut into clusters. Immutable. */
public final class RasterScene {

    private final List<Skin> skins;
    private final Map<Mesh, ClusteredMesh> clusters = new ConcurrentHashMap<>();

    public RasterScene(List<Instance> instances, Workers workers) {

        skins = Skin.ofAll(instances);
        List<Mesh> meshes = skins.stream().map(skin -> skin.mesh).distinct().toList();
        workers.forEach(
                meshes.size(), (mesh, worker) -> clusters.put(meshes.get(mesh), ClusteredMesh.of(meshes.get(mesh))));
    }

    /** By an instance's number. */
    public List<Skin> skins() {
        return skins;
    }

    public ClusteredMesh clustersOf(Mesh mesh) {
        return Objects.requireNonNull(clusters.get(mesh));
    }
}
