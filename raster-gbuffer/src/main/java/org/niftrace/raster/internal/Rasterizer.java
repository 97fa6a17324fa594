package org.niftrace.raster.internal;

import java.util.List;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.scene.Instance;

/** Finds what the camera sees of a fixed list of instances, which may move. */
public interface Rasterizer {
    /** One pass's samples, to be drawn a region at a time. */
    interface Pass {
        /** Fills the G-buffer for the samples that it stands for. */
        void draw(GBuffer buffer);

        /** The triangles that survived culling in the regions drawn so far, each counted once. */
        long trianglesDrawn();
    }

    /**
     * Starts a pass of a view that is no panorama.
     *
     * @param instances the rasterizer's own, as they stand now
     * @param key chooses which samples a blended surface covers
     */
    Pass begin(List<Instance> instances, View view, SamplePass samples, int key);
}
