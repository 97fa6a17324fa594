package org.niftrace.wavefront.internal;

import java.time.Duration;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;

/** Renders frames of one scene on one kind of processor. */
public interface Backend {
    /**
     * A finished frame.
     *
     * @param trianglesDrawn those that survived culling, as the mean of the passes
     */
    record Frame(Image image, Duration rasterTime, long trianglesDrawn) {}

    /** What reports call it. */
    String name();

    Frame render(FrameSpec frame, ProgressListener listener);
}
