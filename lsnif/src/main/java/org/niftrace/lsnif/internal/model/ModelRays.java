package org.niftrace.lsnif.internal.model;

import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;

/** Object-space rays, with what each kind of model needs to know about them. */
public final class ModelRays {
    public final RayBatch rays;

    /** For a ray model; see {@link RayModelTracer#trace}. */
    public final float[] thresholds;

    /** For a surface model; see {@link DistanceMarcher#march}. */
    public final byte[] startSides;

    /** Whether a surface model may skip its network. The hit then has the grid's normal, material 0 and no albedo. */
    public final boolean[] coarse;

    public ModelRays(int capacity) {
        rays = new RayBatch(capacity);
        thresholds = new float[capacity];
        startSides = new byte[capacity];
        coarse = new boolean[capacity];
    }

    /** Appends a copy of the ray and returns its index. */
    public int add(Ray ray, float threshold, byte startSide) {
        int index = rays.add(ray);
        thresholds[index] = threshold;
        startSides[index] = startSide;
        coarse[index] = false;
        return index;
    }
}
