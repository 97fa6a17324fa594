package org.niftrace.wavefront.internal.scene;

import org.niftrace.core.internal.ray.Ray;

/** Lists the instances whose boxes a ray crosses, roughly from near to far. One thread's scratch memory. */
public interface InstanceWalker {
    /** What {@link #next} returns when there are no more. */
    int DONE = -1;

    /** What {@link #part} is where the box holds all of an instance's parts. */
    int SEVERAL_PARTS = -1;

    void start(Ray ray);

    /** The id of the next one that the ray enters before {@code maxDistance}, which may shrink from call to call. */
    int next(float maxDistance);

    /** For a neural instance, the scene's number for the part whose box that was. */
    int part();
}
