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
        /** Fills the G-buffer's current region of samples. */
        void draw(GBuffer buffer);

        /** The views that the pass draws: one, or the six cube faces of a panorama. */
        List<DrawnScene> views();

        /** The triangles that survived culling in the regions drawn so far, each counted once in a view. */
        default long trianglesDrawn() {
            return views().stream().mapToLong(DrawnScene::trianglesDrawn).sum();
        }
    }

    /**
     * Starts a pass of a view that is not a panorama.
     *
     * @param world the instances that the rasterizer was built for, at their current transforms. Only the Java rasterizer also follows their poses and materials
     * @param key the seed of stochastic transparency
     */
    Pass begin(World world, View view, SamplePass samples, int key);

    /** Starts a pass of any view. */
    default Pass beginAny(World world, View view, SamplePass samples, int key) {
        return view.isPanorama() ? new PanoramaPass(this, world, view, samples, key) : begin(world, view, samples, key);
    }
}
