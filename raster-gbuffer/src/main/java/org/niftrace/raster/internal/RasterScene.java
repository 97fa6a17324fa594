package org.niftrace.raster.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;

/** The instances that a rasterizer draws, with their meshes cut into clusters. Immutable. */
public final class RasterScene {

    private final List<ShadedMesh> shadedMeshes;
    private final Map<Mesh, ClusteredMesh> clusters = new ConcurrentHashMap<>();

    public RasterScene(List<Instance> instances, Workers workers) {

        shadedMeshes = ShadedMesh.ofAll(instances);
        List<Mesh> meshes =
                shadedMeshes.stream().map(shaded -> shaded.mesh).distinct().toList();
        workers.forEach(
                meshes.size(), (mesh, worker) -> clusters.put(meshes.get(mesh), ClusteredMesh.of(meshes.get(mesh))));
    }

    /** Indexed by instance number, see {@code World}. */
    public List<ShadedMesh> shadedMeshes() {
        return shadedMeshes;
    }

    public ClusteredMesh clustersOf(Mesh mesh) {
        return Objects.requireNonNull(clusters.get(mesh));
    }
}
