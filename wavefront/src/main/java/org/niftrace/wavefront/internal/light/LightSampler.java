package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Aims shadow rays at one kind of light. {@link Lights} lists the kinds that a scene has. One thread's scratch memory. */
interface LightSampler {
    /** Samples a direction towards a light for each receiver. */
    void sample(SurfaceLanes receivers, LightDraws draws, LightSample sample);
}
