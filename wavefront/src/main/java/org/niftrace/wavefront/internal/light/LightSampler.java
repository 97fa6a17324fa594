package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.scene.Surface;

/** One kind of light that surfaces aim shadow rays at. {@link Lights} lists the kinds that a scene has. */
interface LightSampler {
    /** Does ahead, for many draws at once, what does not depend on the surface. */
    default void prepare(LightDraws draws, int count) {}

    /**
     * Samples a direction from a surface towards a light, with the draw at {@code place}.
     *
     * @param choice a further uniform number, from 0 up to 1
     */
    void sample(Surface receiver, float choice, LightDraws draws, int place, LightSample sample);
}
