package org.niftrace.wavefront.internal.cpu;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayHits;
import org.niftrace.core.internal.ray.WorldRays;
import org.niftrace.wavefront.internal.scene.Placement;
import org.niftrace.wavefront.internal.scene.SceneBvhs;
import org.niftrace.wavefront.internal.scene.Surface;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** Answers ray queries against a whole scene, with the stages that trace a render's rays. One thread's scratch memory. */
public final class SceneQueryTracer {
    private static final int BATCH = 4096;
    private static final int BATCHES_PER_REPORT = 16;

    private final TracedScene scene;
    private final TileSamples samples = new TileSamples();
    private final RayQueue queue;
    private final IntersectionStages intersection;
    private final Surface surface = new Surface();
    private final Ray ray = new Ray();

    private SceneQueryTracer(TracedScene scene, SceneBvhs bvhs, boolean anyHit) {
        this.scene = scene;
        queue = new RayQueue(BATCH, anyHit);
        intersection = new IntersectionStages(scene, bvhs, samples, BATCH);
    }

    /** The hits have the scene's ids. Whether a ray passes something half opaque depends on its index, and on nothing else. */
    public static RayHits trace(
            TracedScene scene,
            SceneBvhs bvhs,
            WorldRays rays,
            boolean anyHit,
            Workers workers,
            ProgressListener listener) {
        RayHits hits = RayHits.allocate(rays.count());
        Map<Integer, SceneQueryTracer> tracers = new ConcurrentHashMap<>();
        int step = BATCH * BATCHES_PER_REPORT * workers.threads();
        for (int done = 0; done < rays.count(); done += step) {
            Progress.checkCancelled(listener);
            int first = done;
            workers.forEachRange(
                    Math.min(step, rays.count() - first),
                    BATCH,
                    (from, to, worker) -> tracers.computeIfAbsent(
                                    worker, added -> new SceneQueryTracer(scene, bvhs, anyHit))
                            .trace(rays, first + from, to - from, hits));
        }
        return hits;
    }

    private void trace(WorldRays rays, int first, int count, RayHits hits) {
        queue.rays.clear();
        for (int index = 0; index < count; index++) {
            queue.rays.add(rays.get(first + index, scene.origin, ray));
            queue.sample[index] = index;
            samples.pixelKey[index] = Hashes.mix(first + index);
        }
        queue.markAsFirstRays(0, count);
        queue.markAsUntraced(0, count);
        intersection.run(queue);
        for (int index = 0; index < count; index++) {
            store(index, first + index, hits);
        }
    }

    private void store(int index, int number, RayHits hits) {
        boolean missed = queue.instance[index] == RayQueue.NOTHING;
        int start = RayHits.SURFACE_SIZE * number;
        hits.surfaces()[start] = missed ? Float.POSITIVE_INFINITY : queue.rays.maxDistance[index];
        hits.instance()[number] = missed ? -1 : queue.instance[index];
        hits.triangle()[number] = missed ? -1 : queue.triangle[index];
        hits.materialSlot()[number] = -1;
        hits.neural()[number] = !missed
                && queue.triangle[index] == RayQueue.PREDICTED
                && scene.placement(queue.instance[index]).proxy != null;
        if (missed || queue.shadows) {
            return;
        }
        queue.findSurface(index, scene, queue.rays.get(index, ray), surface);
        surface.faceTheRay(ray.direction);
        for (int axis = 0; axis < 3; axis++) {
            hits.surfaces()[start + 1 + axis] = surface.normal.get(axis);
        }
        Placement placement = scene.placement(queue.instance[index]);
        if (!placement.radiant) {
            hits.materialSlot()[number] = queue.triangle[index] == RayQueue.PREDICTED
                    ? queue.predicted.materialSlot[index] % placement.meanFactors.length
                    : placement.shadedMesh.mesh.materialSlot(queue.triangle[index]);
        }
    }
}
