package org.niftrace.wavefront.internal;

import java.time.Duration;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Image;

/** Renders frames of one scene on one kind of processor. */
public interface FrameRenderer extends AutoCloseable {
    /**
     * A finished frame.
     *
     * @param trianglesDrawn those that survived culling, as the mean of the passes
     */
    record Frame(Image image, Duration rasterTime, long trianglesDrawn) {}

    Frame render(FrameSpec frame, ProgressListener listener);

    /** The memory of all BVHs and models. */
    long accelerationBytes();

    @Override
    default void close() {}
}
