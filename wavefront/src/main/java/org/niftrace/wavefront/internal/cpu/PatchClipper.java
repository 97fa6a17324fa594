package org.niftrace.wavefront.internal.cpu;

import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.composite.Patch;

/** Confines the rays of a batch to their patches, and afterwards gives them and their hits the original distances. One thread's scratch memory. */
final class PatchClipper {
    /** The places in the batch of the clipped rays. */
    private final int[] places;

    /** By place: how much of the ray's start was cut off, and where it ended. */
    private final float[] skipped;

    private final float[] ends;
    private int count;
    private float entry;
    private float exit;

    PatchClipper(int capacity) {
        places = new int[capacity];

        skipped = new float[capacity];
        ends = new float[capacity];
    }

    /** Shortens the batch's last ray, which is in model space, to the part that is in a patch. It is removed if it misses that. */
    void clipLast(RayBatch batch, Patch patch) {
        int place = batch.size() - 1;
        float x = batch.direction.x[place];
        float y = batch.direction.y[place];
        float z = batch.direction.z[place];
        entry = 0;
        exit = batch.maxDistance[place];
        clipToSlab(patch.min().x(), patch.max().x(), batch.origin.x[place], x);
        clipToSlab(patch.min().y(), patch.max().y(), batch.origin.y[place], y);
        clipToSlab(patch.min().z(), patch.max().z(), batch.origin.z[place], z);
        if (!(entry < exit)) {
            batch.grow(-1);
            return;
        }
        skipped[place] = entry;
        ends[place] = batch.maxDistance[place];
        places[count++] = place;
        batch.origin.x[place] += entry * x;
        batch.origin.y[place] += entry * y;
        batch.origin.z[place] += entry * z;
        batch.maxDistance[place] = exit - entry;
    }

    private void clipToSlab(float min, float max, float origin, float direction) {
        float inverse = 1 / direction;
        float first = (min - origin) * inverse;
        float second = (max - origin) * inverse;
        entry = Math.max(entry, Math.min(first, second));
        exit = Math.min(exit, Math.max(first, second));
    }

    /** Whether the ray at a place of the batch starts later than it did. */
    boolean wasCut(int place) {
        return skipped[place] > 0;
    }

    /** Ends the batch. */
    void restore(RayBatch batch, HitBatch hits) {
        for (int index = 0; index < count; index++) {
            int place = places[index];
            hits.distance[place] += skipped[place];
            batch.maxDistance[place] = ends[place];
            skipped[place] = 0;
        }
        count = 0;
    }
}
