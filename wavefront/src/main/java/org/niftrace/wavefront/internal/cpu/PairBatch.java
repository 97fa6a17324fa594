package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.lsnif.internal.model.ModelRays;
import org.niftrace.wavefront.internal.scene.TracedScene;

/** The rays of some pairs in their geometry's own space, and what they hit there. One thread's scratch memory. */
final class PairBatch {
    final ModelRays input;
    final HitBatch hits;

    /** For each ray of the batch, the pair that it came from. */
    final int[] pairs;

    private final TracedScene scene;
    private final TileSamples samples;

    PairBatch(TracedScene scene, TileSamples samples, int capacity) {
        this.scene = scene;
        this.samples = samples;
        input = new ModelRays(capacity);
        pairs = new int[capacity];
        hits = new HitBatch(capacity);
    }

    /** Random bits that decide whether a ray passes porous geometry. They differ from part to part, or a ray that passes one would tend to pass all. */
    int passingKey(PairList sorted, int pair, RayQueue queue) {
        int instance = sorted.instance[pair];
        int own = sorted.part[pair] - scene.placement(instance).firstPart;
        int key = samples.passingKey(queue, sorted.ray[pair], instance);
        return own == 0 ? key : Hashes.combine(key, ~own);
    }

    /** Records a hit of the batch as the nearest hit of the queue's ray at {@code index}. */
    void keep(int hit, int index, int instance, RayQueue queue) {
        queue.rays.maxDistance[index] = hits.distance[hit];
        queue.instance[index] = instance;
        queue.triangle[index] = RayQueue.PREDICTED;
        if (!queue.shadows) {
            queue.predicted.copySurface(index, hits, hit);
        }
    }
}
