package org.niftrace.raster.internal;

import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;

/** Finds what the camera sees of a fixed list of instances. */
public interface Rasterizer {
    /** One pass's samples, to be drawn a region at a time. */
    interface Pass {
        /** Fills the G-buffer for the samples that it stands for. */
        void draw(GBuffer buffer);

        /** The triangles that survived culling in the regions drawn so far, each counted once. */
        long trianglesDrawn();
    }

    /** The key chooses which samples a blended surface covers. */
    Pass begin(View view, SamplePass samples, int key);
}
