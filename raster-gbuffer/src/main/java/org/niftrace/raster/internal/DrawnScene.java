package org.niftrace.raster.internal;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.internal.scene.World;

/** A world as one pass draws it. An instance is set up only when it is reached. Threads may share it. */
public final class DrawnScene {
    public final World world;
    public final View view;
    /** From the world to the pass's samples. */
    public final Matrix4dc projection;

    private final RasterScene scene;
    private final SamplePass samples;
    private final int key;
    private final Map<Integer, DrawnInstance> reached = new ConcurrentHashMap<>();

    public DrawnScene(RasterScene scene, World world, View view, SamplePass samples, int key) {
        this.scene = scene;
        this.world = world;
        this.view = view;
        this.samples = samples;
        this.key = key;
        projection = view.projection(samples);
    }

    /** See {@link DrawnInstance} for the masks, which must be the same at each call. */
    public DrawnInstance instance(int id, long @Nullable [] masks) {
        return reached.computeIfAbsent(id, absent -> {
            Skin skin = scene.skins().get(world.numberOf(id));
            ClusteredMesh mesh = scene.clustersOf(skin.mesh);
            Matrix4d fromObject = projection.mul(world.transformOf(id), new Matrix4d());
            return new DrawnInstance(
                    id,
                    mesh,
                    skin,
                    Hashes.combine(key, id),
                    samples,
                    fromObject,
                    masks,
                    new boolean[mesh.clusters.count()]);
        });
    }

    /** The instances that were reached so far. */
    public Collection<DrawnInstance> reached() {
        return reached.values();
    }

    public long trianglesDrawn() {
        return reached().stream().mapToLong(DrawnInstance::trianglesDrawn).sum();
    }
}
