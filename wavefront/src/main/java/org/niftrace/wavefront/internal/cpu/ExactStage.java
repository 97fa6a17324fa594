package org.niftrace.wavefront.internal.cpu;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.bvh.internal.sweep.TriangleSweep;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.wavefront.internal.scene.InstanceWalker;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.SmallInstances;
import org.niftrace.wavefront.internal.scene.TileWalker;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Stage 3: intersects rays with the exact objects: the small ones all together, the others through two levels. */
final class ExactStage {
    private final TracedScene scene;
    private final SceneBvhs bvhs;
    private final TileSamples samples;
    private final @Nullable TriangleSweep sweep;
    private final List<InstanceWalker> walkers = new ArrayList<>();
    private final TriangleTracer tracer = new TriangleTracer();
    private final TriangleTracer opaqueTracer = new TriangleTracer();
    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();

    ExactStage(TracedScene scene, SceneBvhs bvhs, TileSamples samples) {
        this.bvhs = bvhs;
        this.scene = scene;
        this.samples = samples;
        sweep = bvhs.small.newSweep();
        if (!bvhs.exactLevel.isEmpty()) {
            walkers.add(bvhs.exactLevel.newWalker());
        }
        if (bvhs.exactTiles != null) {
            walkers.add(new TileWalker(bvhs.exactTiles));
        }
    }

    void run(RayQueue queue) {
        for (int first = 0; sweep != null && first < queue.size(); first += TriangleSweep.BLOCK) {
            sweepSmall(sweep, queue, first, Math.min(TriangleSweep.BLOCK, queue.size() - first));
        }
        TriangleBvh merged = bvhs.small.bvh;
        for (int index = 0; merged != null && index < queue.size(); index++) {
            traceSmall(merged, queue, index);
        }
        for (int level = 0; level < walkers.size(); level++) {
            for (int index = 0; index < queue.size(); index++) {
                traceInstances(walkers.get(level), queue, index);
            }
        }
    }

    private void sweepSmall(TriangleSweep sweep, RayQueue queue, int first, int count) {
        SmallInstances small = bvhs.small;
        for (int lane = 0; lane < count; lane++) {
            sweep.skip(lane, small.merged(queue.sourceInstance[first + lane], queue.sourceTriangle[first + lane]));
        }
        sweep.sweep(queue.rays, first, count);
        for (int lane = 0; lane < count; lane++) {
            int hit = sweep.triangle(lane);
            if (hit != TriangleTracer.NONE) {
                queue.recordTriangle(
                        first + lane, small.placementOf(hit), small.triangleOf(hit), sweep.u(lane), sweep.v(lane));
            }
        }
    }

    private void traceSmall(TriangleBvh merged, RayQueue queue, int index) {
        SmallInstances small = bvhs.small;
        int skipped = small.merged(queue.sourceInstance[index], queue.sourceTriangle[index]);
        if (opaqueTracer.trace(merged, queue.rays.get(index, ray), queue.shadows, skipped)) {
            int hit = opaqueTracer.triangle();
            queue.rays.maxDistance[index] = ray.maxDistance;
            queue.recordTriangle(
                    index, small.placementOf(hit), small.triangleOf(hit), opaqueTracer.u(), opaqueTracer.v());
        }
    }

    private void traceInstances(InstanceWalker walker, RayQueue queue, int index) {
        walker.start(queue.rays.get(index, ray));
        int instance;
        while (!queue.isSettled(index) && (instance = walker.next(ray.maxDistance)) != InstanceWalker.DONE) {
            Placement placement = scene.placement(instance);
            tracer.seeThrough(placement.skin, placement.skin.hasHoles ? samples.passingKey(queue, index, instance) : 0);
            int skipped = instance == queue.sourceInstance[index] ? queue.sourceTriangle[index] : TriangleTracer.NONE;
            if (tracer.trace(bvhs.of(placement), scene.toObject(instance, ray, objectRay), queue.shadows, skipped)) {
                ray.maxDistance = objectRay.maxDistance;
                queue.recordTriangle(index, instance, tracer.triangle(), tracer.u(), tracer.v());
            }
        }
        queue.rays.maxDistance[index] = ray.maxDistance;
    }
}
