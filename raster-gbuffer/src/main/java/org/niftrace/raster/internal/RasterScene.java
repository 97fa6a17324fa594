package org.niftrace.raster.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;

/** The instances that a rasterizer draws, with their meshes cut into clusters. Immutable. */
public final class RasterScene {

    private final List<Instance> instances;
    private final List<ShadedMesh> shadedMeshes;
    private final Map<Mesh, ClusteredMesh> clusters = new ConcurrentHashMap<>();

    public RasterScene(List<Instance> instances, Workers workers) {
        this(instances, Map.of(), workers);
    }

    private RasterScene(List<Instance> instances, Map<Mesh, ClusteredMesh> earlier, Workers workers) {
        this.instances = instances;
        shadedMeshes = ShadedMesh.ofAll(instances);
        Set<Mesh> shown = shadedMeshes.stream().map(shaded -> shaded.mesh).collect(Collectors.toSet());
        MeshInternals internals = MeshInternals.get();
        clusters.putAll(earlier);
        clusters.keySet().removeIf(mesh -> (internals.isPosed(mesh) || mesh.isPaged()) && !shown.contains(mesh));
        List<Mesh> added = shadedMeshes.stream()
                .map(shaded -> internals.restOf(shaded.mesh))
                .distinct()
                .filter(mesh -> !clusters.containsKey(mesh) && !mesh.isPaged())
                .toList();
        workers.forEach(
                added.size(), (mesh, worker) -> clusters.put(added.get(mesh), ClusteredMesh.of(added.get(mesh))));
        for (Mesh mesh : shown) {
            if (!clusters.containsKey(mesh) && !mesh.isPaged()) {
                clusters.put(
                        mesh,
                        Objects.requireNonNull(clusters.get(internals.restOf(mesh)))
                                .refitted(mesh, workers));
            }
        }
    }

    /** For the instances of another frame, which may be posed or hidden. Only posed meshes get new boxes. */
    public RasterScene following(List<Instance> frame, Workers workers) {
        return ShadedMesh.areSame(instances, frame) ? this : new RasterScene(frame, clusters, workers);
    }

    /** For the instances of an edited scene. It keeps the clusters of their meshes, and no others. */
    public RasterScene edited(List<Instance> edited, Workers workers) {
        Map<Mesh, ClusteredMesh> kept = new HashMap<>(clusters);
        kept.keySet()
                .retainAll(edited.stream()
                        .map(instance -> instance.object().mesh())
                        .collect(Collectors.toSet()));
        return new RasterScene(edited, kept, workers);
    }

    /** Indexed by instance number, see {@code World}. */
    public List<ShadedMesh> shadedMeshes() {
        return shadedMeshes;
    }

    /** A paged mesh gets its clusters only here, since a cut is usually drawn in its place. */
    public ClusteredMesh clustersOf(Mesh mesh) {
        return mesh.isPaged()
                ? clusters.computeIfAbsent(mesh, ClusteredMesh::of)
                : Objects.requireNonNull(clusters.get(mesh));
    }
}
