package org.niftrace.raster.internal;

import java.util.function.Consumer;

/** Decides what a rasterizer draws. */
public interface Culler {
    /** Starts a pass. The result draws a canvas; threads may call it for different ones at the same time. */
    Consumer<Canvas> begin(DrawnScene scene);
}
