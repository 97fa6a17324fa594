package org.niftrace.lsnif.internal.training;

import java.util.SplittableRandom;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.RayBatch;

/** Draws rays at an object, with their true hits. For one thread. */
public interface RaySource {
    /** Replaces the batch with {@code count} new rays. */
    void sample(SplittableRandom random, int count, RayBatch rays, HitBatch truth);

    /** Replaces the batch with rays that all leave one point, which is near the object or else outside its box. */
    void sampleFan(SplittableRandom random, boolean near, int count, RayBatch rays, HitBatch truth);
}
