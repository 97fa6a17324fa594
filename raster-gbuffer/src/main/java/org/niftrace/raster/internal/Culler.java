package org.niftrace.raster.internal;

import java.util.function.Consumer;

/** Decides what a rasterizer draws. */
public interface Culler {
    /** Starts a pass. The result draws into a canvas; threads may call it concurrently for different canvases. */
    Consumer<Canvas> begin(DrawnScene scene);
}
