package org.niftrace.wavefront.internal.scene;

import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.Bvh;
import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.core.internal.ray.Ray;

/** Follows another walker, and where that finds a box of several parts, lists those of them that the ray crosses. */
public final class PartWalker implements InstanceWalker {
    private final TracedScene scene;
    private final SceneBvhs bvhs;
    private final InstanceWalker instances;
    private final BvhWalker walker = new BvhWalker();
    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();

    /** Over the parts of the current instance, while those are being listed. */
    private @Nullable Bvh tree;

    private int instance;
    private int part;

    public PartWalker(TracedScene scene, SceneBvhs bvhs, InstanceWalker instances) {
        this.scene = scene;
        this.bvhs = bvhs;
        this.instances = instances;
    }

    @Override
    public void start(Ray given) {
        instances.start(ray.set(given.origin, given.direction, given.maxDistance));
        tree = null;
    }

    @Override
    public int next(float maxDistance) {
        while (true) {
            int leaf = tree == null ? BvhWalker.DONE : walker.nextLeaf(tree, maxDistance);
            if (leaf != BvhWalker.DONE) {
                part = scene.placement(instance).firstPart + leaf;
                return instance;
            }
            tree = null;
            instance = instances.next(maxDistance);
            if (instance == DONE || (part = instances.part()) != SEVERAL_PARTS) {
                return instance;
            }
            tree = bvhs.partsOf(scene.placement(instance));
            walker.start(scene.toObject(instance, ray, objectRay));
        }
    }

    @Override
    public int part() {
        return part;
    }
}
