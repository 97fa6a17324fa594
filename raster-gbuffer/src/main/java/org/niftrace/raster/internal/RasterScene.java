package org.niftrace.raster.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.joml.Matrix4d;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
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

    /** By instance. */
    public List<Skin> skins() {
        return skins;
    }

    public ClusteredMesh clustersOf(Mesh mesh) {
        return Objects.requireNonNull(clusters.get(mesh));
    }

    /** The instances whose boxes a pass may see. */
    public List<DrawnInstance> inView(List<Instance> instances, View view, SamplePass samples, int key) {
        Matrix4d projection = view.projection(samples);
        Region picture = view.picture().samplesOf(samples);
        Frustum frustum = new Frustum();
        List<DrawnInstance> inView = new ArrayList<>();
        for (int number = 0; number < instances.size(); number++) {
            Skin skin = skins.get(number);
            ClusteredMesh mesh = clustersOf(skin.mesh);
            Matrix4d fromObject = projection.mul(instances.get(number).transform(), new Matrix4d());
            if (frustum.set(fromObject, picture).maySee(mesh, 0)) {
                inView.add(new DrawnInstance(
                        number,
                        mesh,
                        skin,
                        Hashes.combine(key, number),
                        samples,
                        fromObject,
                        new boolean[mesh.clusters.count()]));
            }
        }
        return inView;
    }
}
