package org.niftrace.wavefront.internal.cpu;

import org.niftrace.bvh.internal.BvhWalker;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.scene.InstanceLevel;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 3: intersects rays with the exact objects, through a two-level BVH. */
final class ExactStage {
    private final TracedScene scene;
    private final TileSamples samples;
    private final BvhWalker walker = new BvhWalker();
    private final TriangleTracer tracer = new TriangleTracer();
    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();

    ExactStage(TracedScene scene, TileSamples samples) {
        this.samples = samples;
        this.scene = scene;
    }

    void run(RayQueue queue) {
        for (int index = 0; !scene.exactLevel.isEmpty() && index < queue.size(); index++) {
            trace(queue, index);
        }
    }

    private void trace(RayQueue queue, int index) {
        walker.start(queue.rays.get(index, ray));
        int instance;
        while (!queue.isSettled(index)
                && (instance = scene.exactLevel.next(walker, ray.maxDistance)) != InstanceLevel.DONE) {
            Placement placement = scene.placement(instance);
            tracer.seeThrough(placement.skin, placement.skin.hasHoles ? samples.passingKey(queue, index, instance) : 0);
            int skipped = instance == queue.sourceInstance[index] ? queue.sourceTriangle[index] : TriangleTracer.NONE;
            if (tracer.trace(
                    scene.bvh(placement.shape), ray.transform(placement.toObject, objectRay), queue.shadows, skipped)) {
                ray.maxDistance = objectRay.maxDistance;
                queue.recordTriangle(index, instance, tracer.triangle(), tracer.u(), tracer.v());
            }
        }
        queue.rays.maxDistance[index] = ray.maxDistance;
    }
}
