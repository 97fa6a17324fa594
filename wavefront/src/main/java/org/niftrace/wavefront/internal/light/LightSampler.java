package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Aims shadow rays at one kind of light. {@link Lights} lists the kinds that a scene has. One thread's scratch memory. */
interface LightSampler {
    /** Samples a direction towards a light for each listed lane. What it leaves in the others is undefined. */
    void sample(SurfaceLanes receivers, LightDraws draws, int[] lanes, int count, LightSample sample);
}
