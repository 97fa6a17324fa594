package org.niftrace.raster.internal;

import java.util.List;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;

/** Finds what the camera sees of a fixed list of instances, which may move. */
public interface Rasterizer {
    /** One pass's samples, to be drawn a region at a time. */
    interface Pass {
        /** Fills the G-buffer for the samples that it stands for. */
        void draw(GBuffer buffer);

        /** What it has drawn so far: one view, or the faces of a panorama. */
        List<DrawnScene> views();

        /** The triangles that survived culling in the regions drawn so far, each counted once in a view. */
        default long trianglesDrawn() {
            return views().stream().mapToLong(DrawnScene::trianglesDrawn).sum();
        }
    }

    /**
     * Starts a pass of a view that is no panorama.
     *
     * @param world the rasterizer's own instances, as they stand now
     * @param key chooses which samples a blended surface covers
     */
    Pass begin(World world, View view, SamplePass samples, int key);

    /** Starts a pass of any view. */
    default Pass beginAny(World world, View view, SamplePass samples, int key) {
        return view.isPanorama() ? new PanoramaPass(this, world, view, samples, key) : begin(world, view, samples, key);
    }
}
