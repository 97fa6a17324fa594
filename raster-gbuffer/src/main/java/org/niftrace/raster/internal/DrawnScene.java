package org.niftrace.raster.internal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.World;

/** A world as one pass draws it. An instance is set up only when it is reached. Threads may share it. */
public final class DrawnScene {
    public final World world;
    public final View view;
    /** From world space to the pass's sample coordinates. */
    public final Matrix4dc projection;

    private final RasterScene scene;
    private final SamplePass samples;
    private final int key;
    /** By id, for the instances that several tiles may draw: a bit for each cluster that has been counted. */
    private final Map<Integer, AtomicLongArray> counted = new ConcurrentHashMap<>();

    private final LongAdder trianglesDrawn = new LongAdder();
    private ObjIntConsumer<DrawnInstance> observer = (instance, cluster) -> {};

    public DrawnScene(RasterScene scene, World world, View view, SamplePass samples, int key) {
        this.scene = scene;
        this.world = world;
        this.view = view;
        this.samples = samples;
        this.key = key;
        projection = view.projection(samples);
    }

    /**
     * Sets up an instance. The masks, see {@link DrawnInstance}, must be the same at each call for an id.
     *
     * @param inOneTile whether no other tile can draw it, so that nothing about it has to be remembered
     */
    public DrawnInstance instance(int id, long @Nullable [] masks, boolean inOneTile) {
        ShadedMesh shadedMesh = scene.shadedMeshes().get(world.numberOf(id));
        ClusteredMesh mesh = scene.clustersOf(shadedMesh.mesh);
        Matrix4d fromObject = projection.mul(world.transformOf(id), new Matrix4d());
        AtomicLongArray bits = inOneTile
                ? null
                : counted.computeIfAbsent(
                        id, absent -> new AtomicLongArray(Scalars.ceilDiv(mesh.clusters.count(), Long.SIZE)));
        return new DrawnInstance(id, mesh, shadedMesh, Hashes.combine(key, id), samples, fromObject, masks, this, bits);
    }

    /** Call before drawing. The observer is called once for each cluster that is drawn, on any thread. */
    public void observe(ObjIntConsumer<DrawnInstance> observer) {
        this.observer = observer;
    }

    public long trianglesDrawn() {
        return trianglesDrawn.sum();
    }

    void count(DrawnInstance instance, int cluster) {
        trianglesDrawn.add(Long.bitCount(instance.maskOf(cluster)));
        observer.accept(instance, cluster);
    }
}
