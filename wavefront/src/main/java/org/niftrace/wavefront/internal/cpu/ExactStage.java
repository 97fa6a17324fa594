package org.niftrace.wavefront.internal.cpu;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.bvh.internal.TriangleTracer;
import org.niftrace.bvh.internal.sweep.BoxSweep;
import org.niftrace.bvh.internal.sweep.TriangleSweep;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.wavefront.internal.scene.HugeTriangle;
import org.niftrace.wavefront.internal.scene.InstanceWalker;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.SmallInstances;
import org.niftrace.wavefront.internal.scene.TracedScene;
import org.niftrace.wavefront.internal.scene.WorldTileWalker;

/** Stage 3: intersects rays with the exact objects: the small ones in one merged mesh, the others through a two-level BVH. */
final class ExactStage {
    private final TracedScene scene;
    private final SceneBvhs bvhs;
    private final TileSamples samples;
    private final @Nullable TriangleSweep sweep;
    private final @Nullable BoxSweep boxes;
    private final int[] crossedBoxes;
    private final InstanceWalker ownWalker;
    private final @Nullable WorldTileWalker tileWalker;
    private final TriangleTracer tracer = new TriangleTracer();
    private final TriangleTracer opaqueTracer = new TriangleTracer();
    private final HugeTriangle[] hugeTriangles;
    private final MaterialPoint hugePoint = new MaterialPoint();

    /** By placement, the triangles that its BVH must skip because {@link #traceHuge} tests them. */
    private final Map<Placement, IntPredicate> isHuge = new HashMap<>();

    private final Ray ray = new Ray();
    private final Ray objectRay = new Ray();

    ExactStage(TracedScene scene, SceneBvhs bvhs, TileSamples samples, int capacity) {
        this.bvhs = bvhs;
        this.scene = scene;
        this.samples = samples;
        hugeTriangles = scene.hugeTriangles.toArray(HugeTriangle[]::new);
        for (HugeTriangle huge : hugeTriangles) {
            Placement owner = scene.placement(huge.placement());
            isHuge.put(owner, triangle -> owner.hugeTriangle(triangle) != null);
        }
        sweep = bvhs.small.newSweep();
        boxes = bvhs.exactLevel.newSweep();
        crossedBoxes = new int[capacity + Simd.MAX_LANES];
        ownWalker = bvhs.exactLevel.newWalker();
        tileWalker = bvhs.exactTiles == null ? null : new WorldTileWalker(bvhs.exactTiles);
    }

    void run(RayQueue queue) {
        for (int first = 0; sweep != null && first < queue.size(); first += TriangleSweep.BLOCK) {
            sweepSmall(sweep, queue, first, Math.min(TriangleSweep.BLOCK, queue.size() - first));
        }
        for (HugeTriangle huge : hugeTriangles) {
            for (int index = 0; index < queue.size(); index++) {
                traceHuge(huge, queue, index);
            }
        }
        TriangleBvh merged = bvhs.small.bvh;
        for (int index = 0; merged != null && index < queue.size(); index++) {
            traceSmall(merged, queue, index);
        }
        if (boxes != null) {
            traceSwept(boxes, queue);
        }
        for (int index = 0; boxes == null && !bvhs.exactLevel.isEmpty() && index < queue.size(); index++) {
            traceInstances(ownWalker, queue, index);
        }
        for (int index = 0; tileWalker != null && index < queue.size(); index++) {
            traceInstances(tileWalker, queue, index);
        }
    }

    /** Only a ray that crosses several boxes needs the tree, which gives them from near to far. */
    private void traceSwept(BoxSweep sweep, RayQueue queue) {
        sweep.sweep(queue.rays, crossedBoxes);
        for (int index = 0; index < queue.size(); index++) {
            int crossed = crossedBoxes[index];
            if ((crossed & (crossed - 1)) != 0) {
                traceInstances(ownWalker, queue, index);
            } else if (crossed != 0 && !queue.isSettled(index)) {
                queue.rays.get(index, ray);
                traceInstance(bvhs.exactLevel.number(Integer.numberOfTrailingZeros(crossed)), queue, index);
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

    private void traceHuge(HugeTriangle huge, RayQueue queue, int index) {
        double distance = huge.distance(queue.rays.get(index, ray));
        int instance = huge.placement();
        if (!(distance > 0 && distance < ray.maxDistance)
                || (instance == queue.sourceInstance[index] && huge.triangle() == queue.sourceTriangle[index])) {
            return;
        }
        double u = huge.u(ray, distance);
        double v = huge.v(ray, distance);
        if (HugeTriangle.isInside(u, v) && stops(huge, u, v, queue, index)) {
            queue.rays.maxDistance[index] = (float) distance;
            queue.recordTriangle(index, instance, huge.triangle(), (float) u, (float) v);
        }
    }

    private boolean stops(HugeTriangle huge, double u, double v, RayQueue queue, int index) {
        ShadedMesh shadedMesh = scene.placement(huge.placement()).shadedMesh;
        if (!shadedMesh.hasAlpha) {
            return true;
        }
        hugePoint.movePreciselyTo(shadedMesh.mesh, huge.triangle(), u, v);
        int key = Hashes.combine(samples.passingKey(queue, index, huge.placement()), huge.triangle());
        return Hashes.toUnit(key) < hugePoint.opacity(shadedMesh, shadedMesh.materialOf(huge.triangle()));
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
            traceInstance(instance, queue, index);
        }
    }

    /** {@link #ray} must hold the queue's ray. A hit shortens both. */
    private void traceInstance(int instance, RayQueue queue, int index) {
        Placement placement = scene.placement(instance);
        tracer.enableAlphaTest(
                placement.shadedMesh, placement.shadedMesh.hasAlpha ? samples.passingKey(queue, index, instance) : 0);
        tracer.leaveOut(placement.hasHugeTriangles() ? isHuge.get(placement) : null);
        int skipped = instance == queue.sourceInstance[index] ? queue.sourceTriangle[index] : TriangleTracer.NONE;
        if (tracer.trace(bvhs.of(placement), scene.toObject(instance, ray, objectRay), queue.shadows, skipped)) {
            ray.maxDistance = objectRay.maxDistance;
            queue.recordTriangle(index, instance, tracer.triangle(), tracer.u(), tracer.v());
            queue.rays.maxDistance[index] = ray.maxDistance;
        }
    }
}
